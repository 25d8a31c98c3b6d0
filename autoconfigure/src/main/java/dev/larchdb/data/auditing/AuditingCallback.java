package dev.larchdb.data.auditing;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import java.lang.annotation.Annotation;
import java.security.Principal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.Ordered;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.auditing.AuditingHandler;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.auditing.config.AuditingConfiguration;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.mapping.PersistentPropertyAccessor;
import org.springframework.data.mapping.context.PersistentEntities;
import org.springframework.data.util.Lazy;

/** Audits each entity that is saved. Its beans are looked up late, so an auditor may use repositories. */
final class AuditingCallback implements BeforeConvertCallback<Object>, SmartInitializingSingleton, Ordered {
    private static final List<Class<? extends Annotation>> CREATION = List.of(CreatedDate.class, CreatedBy.class);

    private final Lazy<List<Handler>> handlers;

    AuditingCallback(AuditingConfiguration settings, BeanFactory beans) {
        this.handlers = Lazy.of(() -> beans.getBeanProvider(LarchTemplate.class).stream()
                .map(template -> new Handler(template, settings, beans))
                .toList());
    }

    @Override
    public Object onBeforeConvert(Object entity) {
        for (Handler handler : handlers.get()) {
            if (handler.isSaving(entity)) {
                return handler.audit(entity);
            }
        }
        return entity;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (Handler handler : handlers.get()) {
            Templates.sessionsOf(handler.template).access().nameCommitsBy(handler::userName);
        }
    }

    @Override
    public int getOrder() {
        return 100;
    }

    private static final class Handler extends AuditingHandler {
        private final LarchTemplate template;
        private final @Nullable AuditorAware<?> auditor;

        Handler(LarchTemplate template, AuditingConfiguration settings, BeanFactory beans) {
            super(PersistentEntities.of(template.getMappingContext()));
            this.template = template;
            this.auditor = find(beans, settings.getAuditorAwareRef(), AuditorAware.class);
            setAuditorAware(auditor);
            setDateTimeProvider(find(beans, settings.getDateTimeProviderRef(), DateTimeProvider.class));
            setDateTimeForNow(settings.isSetDates());
            setModifyOnCreation(settings.isModifyOnCreate());
        }

        private static <T> @Nullable T find(BeanFactory beans, String name, Class<T> type) {
            return name.isEmpty() ? beans.getBeanProvider(type).getIfAvailable() : beans.getBean(name, type);
        }

        boolean isSaving(Object entity) {
            return BoundTransaction.current(template.getDatabase()) != null
                    && template.getMappingContext().hasPersistentEntityFor(entity.getClass());
        }

        Object audit(Object entity) {
            if (!isAuditable(entity)) {
                return entity;
            }
            return isStored(entity) ? markModified(withCreation(entity)) : markCreated(entity);
        }

        /** Gives an object that was built to replace a stored entity, as from a request, that entity's creation. */
        private Object withCreation(Object entity) {
            LarchPersistentEntity<?> type = template.getMappingContext().getRequiredPersistentEntity(entity.getClass());
            PersistentPropertyAccessor<Object> accessor = type.getPropertyAccessor(entity);
            for (Class<? extends Annotation> annotation : CREATION) {
                LarchPersistentProperty property = type.getPersistentProperty(annotation);
                if (property != null && accessor.getProperty(property) == null) {
                    Object stored = storedValue(entity, property);
                    if (stored != null) {
                        accessor.setProperty(property, stored);
                    }
                }
            }
            return accessor.getBean();
        }

        private @Nullable Object storedValue(Object entity, LarchPersistentProperty property) {
            EntitySessions sessions = Templates.sessionsOf(template);
            EntityModel<?> model = sessions.model(property.getOwner().getType());
            Object id = model.storedId(Objects.requireNonNull(model.idOf(entity)));
            return sessions.access()
                    .<@Nullable Object>read(
                            space -> sessions.open(space).loader().property(model, id, property.getName()));
        }

        // An id that was given by hand does not tell an insert from an update.
        private boolean isStored(Object entity) {
            LarchPersistentEntity<?> type = template.getMappingContext().getRequiredPersistentEntity(entity.getClass());
            Object id = type.getIdentifierAccessor(entity).getIdentifier();
            return id != null && template.existsById(type.getType(), id);
        }

        @Nullable
        String userName() {
            Object current =
                    auditor == null ? null : auditor.getCurrentAuditor().orElse(null);
            if (current instanceof Principal principal) {
                return principal.getName();
            }
            return current instanceof CharSequence name ? name.toString() : null;
        }
    }
}
