package dev.larchdb.data.mapping;

import dev.larchdb.data.annotation.Entity;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.model.BasicPersistentEntity;

/** An entity class, or the class of an embedded value. */
public final class LarchPersistentEntity<T> extends BasicPersistentEntity<T, LarchPersistentProperty> {
    LarchPersistentEntity(TypeInformation<T> type) {
        super(type);
    }

    /** Tells whether the class itself is marked {@link Entity}. */
    public boolean isEntity() {
        return AnnotatedElementUtils.isAnnotated(getType(), Entity.class);
    }

    /** Counts records too, so that Spring Data REST replaces them instead of changing a copy that it then drops. */
    @Override
    public boolean isImmutable() {
        return getType().isRecord() || super.isImmutable();
    }

    public String getStoredName() {
        Entity entity = AnnotatedElementUtils.getMergedAnnotation(getType(), Entity.class);
        return entity == null || entity.name().isEmpty() ? getType().getSimpleName() : entity.name();
    }
}
