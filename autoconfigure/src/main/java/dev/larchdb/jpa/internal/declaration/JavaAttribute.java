package dev.larchdb.jpa.internal.declaration;

import jakarta.persistence.Convert;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyClass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.metamodel.Attribute.PersistentAttributeType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** A persistent field, or a getter with its setter, in the class that declares it. */
public final class JavaAttribute {
    private final String name;
    private final @Nullable Field field;
    private final @Nullable Method getter;
    private final @Nullable Method setter;

    JavaAttribute(Field field) {
        ReflectionUtils.makeAccessible(field);
        this.name = field.getName();
        this.field = field;
        this.getter = null;
        this.setter = null;
    }

    JavaAttribute(String name, Method getter, Method setter) {
        ReflectionUtils.makeAccessible(getter);
        ReflectionUtils.makeAccessible(setter);
        this.name = name;
        this.field = null;
        this.getter = getter;
        this.setter = setter;
    }

    public String name() {
        return name;
    }

    public Member member() {
        return field != null ? field : Objects.requireNonNull(getter);
    }

    /** Returns the field, unless the attribute is reached through its methods. */
    public @Nullable Field field() {
        return field;
    }

    public AnnotatedElement annotations() {
        return (AnnotatedElement) member();
    }

    public <A extends Annotation> @Nullable A find(Class<A> annotation) {
        return annotations().getAnnotation(annotation);
    }

    public boolean has(Class<? extends Annotation> annotation) {
        return annotations().isAnnotationPresent(annotation);
    }

    public <A extends Annotation> List<A> all(Class<A> repeatable) {
        return List.of(annotations().getAnnotationsByType(repeatable));
    }

    public boolean isId() {
        return has(Id.class) || has(EmbeddedId.class);
    }

    public Class<?> rawType() {
        return field != null ? field.getType() : Objects.requireNonNull(getter).getReturnType();
    }

    /** Returns the type with the arguments that an owner, which is or extends the declaring class, gives it. */
    public ResolvableType typeIn(ResolvableType owner) {
        ResolvableType declaring = owner.as(member().getDeclaringClass());
        return ResolvableType.forType(
                field != null
                        ? field.getGenericType()
                        : Objects.requireNonNull(getter).getGenericReturnType(),
                declaring);
    }

    public PersistentAttributeType kindIn(ResolvableType owner) {
        if (has(ManyToOne.class)) {
            return PersistentAttributeType.MANY_TO_ONE;
        } else if (has(OneToOne.class)) {
            return PersistentAttributeType.ONE_TO_ONE;
        } else if (has(OneToMany.class)) {
            return PersistentAttributeType.ONE_TO_MANY;
        } else if (has(ManyToMany.class)) {
            return PersistentAttributeType.MANY_TO_MANY;
        } else if (has(ElementCollection.class)) {
            return PersistentAttributeType.ELEMENT_COLLECTION;
        }
        Convert convert = find(Convert.class);
        boolean converted = convert != null && convert.attributeName().isEmpty() && !convert.disableConversion();
        return has(Embedded.class)
                        || has(EmbeddedId.class)
                        || (typeIn(owner).toClass().isAnnotationPresent(Embeddable.class) && !converted)
                ? PersistentAttributeType.EMBEDDED
                : PersistentAttributeType.BASIC;
    }

    /** Returns the type of an association's targets, of a collection's elements, or else the attribute's own. */
    public ResolvableType elementIn(ResolvableType owner) {
        Class<?> stated = void.class;
        boolean plural = false;
        for (Annotation each : annotations().getAnnotations()) {
            if (each instanceof ManyToOne one) {
                stated = one.targetEntity();
            } else if (each instanceof OneToOne one) {
                stated = one.targetEntity();
            } else if (each instanceof OneToMany many) {
                stated = many.targetEntity();
                plural = true;
            } else if (each instanceof ManyToMany many) {
                stated = many.targetEntity();
                plural = true;
            } else if (each instanceof ElementCollection many) {
                stated = many.targetClass();
                plural = true;
            }
        }
        ResolvableType type = typeIn(owner);
        if (stated != void.class || !plural) {
            return stated != void.class ? ResolvableType.forClass(stated) : type;
        } else if (type.isArray()) {
            return type.getComponentType();
        }
        return Map.class.isAssignableFrom(type.toClass())
                ? type.asMap().getGeneric(1)
                : type.asCollection().getGeneric(0);
    }

    /** Returns the type of a map's keys. */
    public ResolvableType keyIn(ResolvableType owner) {
        MapKeyClass stated = find(MapKeyClass.class);
        return stated != null
                ? ResolvableType.forClass(stated.value())
                : typeIn(owner).asMap().getGeneric(0);
    }

    public @Nullable Object get(Object owner) {
        try {
            return field != null
                    ? field.get(owner)
                    : Objects.requireNonNull(getter).invoke(owner);
        } catch (ReflectiveOperationException e) {
            throw failed(e);
        }
    }

    /** Sets the attribute. Null leaves a primitive as it is. */
    public void set(Object owner, @Nullable Object value) {
        if (value == null && rawType().isPrimitive()) {
            return;
        }
        try {
            if (field != null) {
                field.set(owner, value);
            } else {
                Objects.requireNonNull(setter).invoke(owner, value);
            }
        } catch (ReflectiveOperationException e) {
            throw failed(e);
        }
    }

    @Override
    public String toString() {
        return member().getDeclaringClass().getSimpleName() + "." + name;
    }

    private PersistenceException failed(ReflectiveOperationException failure) {
        Throwable cause = failure.getCause() == null ? failure : failure.getCause();
        return new PersistenceException("The accessor of " + this + " failed: " + cause, cause);
    }
}
