package dev.larchdb.data.mapping.internal.lifecycle;

import dev.larchdb.data.mapping.callback.AfterDeleteCallback;
import dev.larchdb.data.mapping.callback.AfterLoadCallback;
import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.data.mapping.callback.EntityCallback;
import org.springframework.data.mapping.callback.EntityCallbacks;

/** The application's entity callbacks. A kind that nobody has declared costs nothing. */
public final class Callbacks {
    public static final Callbacks NONE = new Callbacks(EntityCallbacks.create(), new EnumMap<>(Kind.class), false);

    /** Marks the callback that checks Bean Validation constraints, without needing that library. */
    interface Validating {}

    public enum Kind {
        BEFORE_CONVERT(BeforeConvertCallback.class),
        BEFORE_SAVE(BeforeSaveCallback.class),
        AFTER_SAVE(AfterSaveCallback.class),
        AFTER_LOAD(AfterLoadCallback.class),
        BEFORE_DELETE(BeforeDeleteCallback.class),
        AFTER_DELETE(AfterDeleteCallback.class);

        @SuppressWarnings("rawtypes")
        private final Class<? extends EntityCallback> type;

        @SuppressWarnings("rawtypes")
        Kind(Class<? extends EntityCallback> type) {
            this.type = type;
        }
    }

    private final EntityCallbacks delegate;

    /** For each kind that has callbacks, the classes that they take. One that cannot be told counts as Object. */
    private final Map<Kind, List<Class<?>>> declared;

    private final boolean validates;

    private Callbacks(EntityCallbacks delegate, Map<Kind, List<Class<?>>> declared, boolean validates) {
        this.delegate = delegate;
        this.declared = declared;
        this.validates = validates;
    }

    public static Callbacks of(EntityCallbacks callbacks) {
        Map<Kind, List<Class<?>>> declared = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            declared.put(kind, List.of(Object.class));
        }
        return new Callbacks(callbacks, declared, false);
    }

    public static Callbacks beansOf(ListableBeanFactory beans) {
        Map<Kind, List<Class<?>>> declared = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, kind.type, true, false)) {
                Class<?> taken = typeOf(beans, name).as(kind.type).getGeneric(0).toClass();
                declared.computeIfAbsent(kind, unused -> new ArrayList<>()).add(taken);
            }
        }
        String[] validating = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, Validating.class, true, false);
        return new Callbacks(EntityCallbacks.create(beans), declared, validating.length > 0);
    }

    public boolean validates() {
        return validates;
    }

    public boolean has(Kind kind) {
        return declared.containsKey(kind);
    }

    /** Tells whether some callback of a kind may take an entity of a class or of its subclasses. */
    public boolean concern(Kind kind, EntityModel<?> model) {
        for (Class<?> taken : declared.getOrDefault(kind, List.of())) {
            if (taken.isAssignableFrom(model.type())
                    || model.subtypes.stream().anyMatch(subtype -> taken.isAssignableFrom(subtype.type()))) {
                return true;
            }
        }
        return false;
    }

    public boolean concernDeletes(EntityModel<?> model) {
        return concern(Kind.BEFORE_DELETE, model) || concern(Kind.AFTER_DELETE, model);
    }

    public Object call(Kind kind, Object entity) {
        return has(kind) ? delegate.callback(kind.type, entity) : entity;
    }

    /** Returns the type that a bean is declared with, without making the bean. */
    private static ResolvableType typeOf(ListableBeanFactory beans, String name) {
        ListableBeanFactory factory =
                beans instanceof ConfigurableApplicationContext context ? context.getBeanFactory() : beans;
        return factory instanceof ConfigurableListableBeanFactory definitions
                        && definitions.containsBeanDefinition(name)
                ? definitions.getMergedBeanDefinition(name).getResolvableType()
                : ResolvableType.forClass(beans.getType(name, false));
    }
}
