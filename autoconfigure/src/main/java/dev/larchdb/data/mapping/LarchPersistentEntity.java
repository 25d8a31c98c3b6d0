package dev.larchdb.data.mapping;

import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.description.ClassDescription;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.springframework.beans.BeanUtils;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.annotation.Transient;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.model.BasicPersistentEntity;
import org.springframework.util.ReflectionUtils;

/** An entity class, or the class of an embedded value. */
public final class LarchPersistentEntity<T> extends BasicPersistentEntity<T, LarchPersistentProperty> {
    private final ClassDescription description;

    LarchPersistentEntity(TypeInformation<T> type) {
        super(type);
        this.description = LarchAnnotations.describe(type.getType());
    }

    /** Tells whether the class itself is marked {@link dev.larchdb.data.annotation.Entity}. */
    public boolean isEntity() {
        return description.entity();
    }

    /** Counts records too, so that Spring Data REST replaces them instead of changing a copy that it then drops. */
    @Override
    public boolean isImmutable() {
        return getType().isRecord() || super.isImmutable();
    }

    /** Tells whether the class has a property of this name that is not stored. */
    @SuppressWarnings("MissingOverride") // Spring Data 4.0 lacks the method.
    public boolean isTransient(String property) {
        if (getPersistentProperty(property) != null) {
            return false;
        }
        Field field = ReflectionUtils.findField(getType(), property);
        if (field != null) {
            return !field.isSynthetic() && !Modifier.isStatic(field.getModifiers());
        }
        PropertyDescriptor accessors = BeanUtils.getPropertyDescriptor(getType(), property);
        Method getter = accessors == null ? null : accessors.getReadMethod();
        return getter != null && AnnotatedElementUtils.hasAnnotation(getter, Transient.class);
    }

    public String getStoredName() {
        return description.storedName();
    }
}
