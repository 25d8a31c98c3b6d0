package dev.larchdb.jpa.internal.column;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.jpa.internal.error.ConstraintException;
import jakarta.persistence.CascadeType;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Maps an entity that lies inside a value, such as an element of a collection or a composite id, to its id. */
public final class ReferenceMapper extends ColumnMapper {
    private final Class<?> target;
    private final ValueType idType;
    private final Function<Object, @Nullable Object> storedIds;
    private final boolean nullable;
    private final Set<CascadeType> cascades;

    public ReferenceMapper(
            String where,
            Class<?> target,
            ValueType idType,
            Function<Object, @Nullable Object> storedIds,
            boolean nullable,
            Set<CascadeType> cascades) {
        super(where);
        this.target = target;
        this.idType = idType;
        this.storedIds = storedIds;
        this.nullable = nullable;
        this.cascades = cascades;
    }

    public String where() {
        return where;
    }

    public boolean cascades(CascadeType operation) {
        return cascades.contains(operation);
    }

    @Override
    public @Nullable Object encode(@Nullable Object value, boolean checked) {
        if (value == null && checked && !nullable) {
            throw new ConstraintException(
                    where + " is null, but it is not optional. Give it a " + target.getSimpleName() + ".");
        }
        return value == null ? null : storedIds.apply(value);
    }

    @Override
    public @Nullable Object decode(@Nullable Object stored, Resolver entities) {
        return stored == null ? null : entities.find(target, stored);
    }

    @Override
    public @Nullable Object copy(@Nullable Object value, UnaryOperator<Object> entities) {
        return value == null ? null : entities.apply(value);
    }

    @Override
    public void forEachReference(@Nullable Object value, BiConsumer<ReferenceMapper, Object> action) {
        if (value != null) {
            action.accept(this, value);
        }
    }

    @Override
    public boolean isMutable() {
        return false;
    }

    @Override
    public ValueType storedType() {
        return idType;
    }

    @Override
    public Class<?> javaType() {
        return target;
    }
}
