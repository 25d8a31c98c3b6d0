package dev.larchdb.jpa.internal.metamodel;

import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Version;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

final class MetaSingular<X, T> extends MetaAttribute<X, T> implements SingularAttribute<X, T> {
    MetaSingular(
            JavaAttribute declared,
            ResolvableType owner,
            ManagedType<X> declaring,
            Function<Class<?>, @Nullable ManagedType<?>> types) {
        super(declared, owner, declaring, types);
    }

    @Override
    public boolean isId() {
        return declared.isId();
    }

    @Override
    public boolean isVersion() {
        return declared.has(Version.class);
    }

    @Override
    public boolean isOptional() {
        return !isId()
                && !getJavaType().isPrimitive()
                && declared.all(Basic.class).stream().allMatch(Basic::optional)
                && declared.all(Column.class).stream().allMatch(Column::nullable)
                && declared.all(ManyToOne.class).stream().allMatch(ManyToOne::optional)
                && declared.all(OneToOne.class).stream().allMatch(OneToOne::optional)
                && declared.all(JoinColumn.class).stream().allMatch(JoinColumn::nullable);
    }

    @Override
    public Type<T> getType() {
        return typeOf(getBindableJavaType());
    }

    @Override
    public boolean isCollection() {
        return false;
    }

    @Override
    public BindableType getBindableType() {
        return BindableType.SINGULAR_ATTRIBUTE;
    }

    @Override
    public Class<T> getBindableJavaType() {
        return elementClass();
    }
}
