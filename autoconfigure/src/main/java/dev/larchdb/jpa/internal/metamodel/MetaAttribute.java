package dev.larchdb.jpa.internal.metamodel;

import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.Type;
import java.lang.reflect.Member;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** What every attribute has. Its types are looked up when asked for, since classes lead to each other in cycles. */
abstract class MetaAttribute<X, Y> implements Attribute<X, Y> {
    final JavaAttribute declared;
    final ResolvableType owner;
    private final ManagedType<X> declaring;
    private final Function<Class<?>, @Nullable ManagedType<?>> types;
    private final PersistentAttributeType kind;
    private final Class<Y> javaType;
    private final Class<?> element;

    /** The owner is the declaring class, or a subclass that gives it type arguments. */
    @SuppressWarnings("unchecked")
    MetaAttribute(
            JavaAttribute declared,
            ResolvableType owner,
            ManagedType<X> declaring,
            Function<Class<?>, @Nullable ManagedType<?>> types) {
        this.declared = declared;
        this.owner = owner;
        this.declaring = declaring;
        this.types = types;
        this.kind = declared.kindIn(owner);
        this.javaType = (Class<Y>) declared.typeIn(owner).resolve(declared.rawType());
        this.element = declared.elementIn(owner).toClass();
    }

    @Override
    public String getName() {
        return declared.name();
    }

    @Override
    public PersistentAttributeType getPersistentAttributeType() {
        return kind;
    }

    @Override
    public ManagedType<X> getDeclaringType() {
        return declaring;
    }

    @Override
    public Class<Y> getJavaType() {
        return javaType;
    }

    @Override
    public Member getJavaMember() {
        return declared.member();
    }

    @Override
    public boolean isAssociation() {
        return kind != PersistentAttributeType.BASIC
                && kind != PersistentAttributeType.EMBEDDED
                && kind != PersistentAttributeType.ELEMENT_COLLECTION;
    }

    @Override
    public String toString() {
        return declared.toString();
    }

    /** Returns the class of a collection's elements, or else that of the attribute or its target. */
    @SuppressWarnings("unchecked")
    <T> Class<T> elementClass() {
        return (Class<T>) element;
    }

    @SuppressWarnings("unchecked")
    <T> Type<T> typeOf(Class<T> type) {
        ManagedType<?> managed = kind == PersistentAttributeType.BASIC ? null : types.apply(type);
        return managed != null ? (Type<T>) managed : new MetaBasicType<>(type);
    }
}
