package dev.larchdb.data.mapping;

import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.id.IdReader;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.TypeInformation;
import org.springframework.util.ClassUtils;

/** Tells entities apart for a {@link Ref}, which has no mapping context to ask. */
final class Identity {
    private static final ClassValue<Identity> CACHE = new ClassValue<>() {
        @Override
        protected Identity computeValue(Class<?> type) {
            return new Identity(rootOf(type), idReader(ClassUtils.getUserClass(type)));
        }
    };

    /** The topmost entity class, whose ids all of its subclasses share. */
    final Class<?> root;

    private final @Nullable IdReader ids;

    private Identity(Class<?> root, @Nullable IdReader ids) {
        this.root = root;
        this.ids = ids;
    }

    static Identity of(Class<?> type) {
        return CACHE.get(type);
    }

    @Nullable
    Object idOf(Object entity) {
        if (ids == null) {
            throw new IllegalArgumentException(
                    entity.getClass().getName() + " has no @Id, so a Ref cannot point to it.");
        }
        return ids.of(entity);
    }

    private static Class<?> rootOf(Class<?> type) {
        Class<?> root = type;
        for (Class<?> above = type; above != null; above = above.getSuperclass()) {
            if (LarchAnnotations.isEntity(above)) {
                root = above;
            }
        }
        return root;
    }

    /** Finds the id as a template does, but describes no other class, since that might need its conversions. */
    private static @Nullable IdReader idReader(Class<?> type) {
        LarchMappingContext context = new LarchMappingContext() {
            @Override
            protected boolean shouldCreatePersistentEntityFor(TypeInformation<?> met) {
                return met.getType() == type && super.shouldCreatePersistentEntityFor(met);
            }
        };
        LarchPersistentEntity<?> entity = context.getPersistentEntity(type);
        LarchPersistentProperty id = entity == null ? null : entity.getIdProperty();
        return id == null ? null : new IdReader(id);
    }
}
