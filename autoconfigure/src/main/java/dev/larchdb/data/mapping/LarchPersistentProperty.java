package dev.larchdb.data.mapping;

import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.description.PropertyDescription;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.Association;
import org.springframework.data.mapping.model.AnnotationBasedPersistentProperty;
import org.springframework.data.mapping.model.Property;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/** A value, a link or an inverse. To Spring Data, an owned link is part of its owner, a {@link Ref} is a value, and any other an association. */
public final class LarchPersistentProperty extends AnnotationBasedPersistentProperty<LarchPersistentProperty> {
    private final PropertyDescription description;
    private final boolean isTransient;

    LarchPersistentProperty(Property property, LarchPersistentEntity<?> owner, SimpleTypeHolder simpleTypes) {
        super(property, owner, simpleTypes);
        Field field = getField();
        this.isTransient = (field != null && Modifier.isTransient(field.getModifiers())) || super.isTransient();
        this.description = LarchAnnotations.describe(this);
    }

    /** Tells a class of the JDK, whose fields are closed to reflection. */
    static boolean isPlatformType(Class<?> type) {
        String module = type.getModule().getName();
        return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
    }

    public String getStoredName() {
        return description.storedName();
    }

    public boolean isLink() {
        return description.link();
    }

    public boolean isInverse() {
        return description.inverseOf() != null;
    }

    public boolean isOwned() {
        return description.owned();
    }

    /** Tells whether this is a link that is marked as required, or one to a single entity that Kotlin declares non-null. */
    public boolean isRequired() {
        return description.required();
    }

    /** Tells whether this is a link or an inverse that holds a collection. */
    public boolean isToMany() {
        return (isLink() || isInverse()) && isCollectionLike();
    }

    /** Tells whether this holds a {@link Ref}, or a collection of them. */
    public boolean isRef() {
        return elementType().getType() == Ref.class;
    }

    /** Returns the class at the other end of a link or an inverse. */
    public Class<?> getTargetType() {
        return target().getType();
    }

    @Override
    public boolean isTransient() {
        return isTransient;
    }

    @Override
    public boolean isEntity() {
        return !isRef() && super.isEntity();
    }

    @Override
    public boolean isAssociation() {
        return (isLink() || isInverse()) && !isOwned() && !isRef();
    }

    @Override
    public @Nullable TypeInformation<?> getAssociationTargetTypeInformation() {
        return isAssociation() ? target() : null;
    }

    @Override
    public Iterable<? extends TypeInformation<?>> getPersistentEntityTypeInformation() {
        return isLink() || isInverse() ? List.of(target()) : super.getPersistentEntityTypeInformation();
    }

    @Override
    protected Association<LarchPersistentProperty> createAssociation() {
        return new Association<>(this, null);
    }

    private TypeInformation<?> elementType() {
        TypeInformation<?> type = getTypeInformation();
        TypeInformation<?> element = type.isCollectionLike() ? type.getComponentType() : type;
        return element == null ? TypeInformation.OBJECT : element;
    }

    private TypeInformation<?> target() {
        TypeInformation<?> element = elementType();
        if (element.getType() != Ref.class) {
            return element;
        }
        List<TypeInformation<?>> arguments = element.getTypeArguments();
        return arguments.isEmpty() ? TypeInformation.OBJECT : arguments.get(0);
    }
}
