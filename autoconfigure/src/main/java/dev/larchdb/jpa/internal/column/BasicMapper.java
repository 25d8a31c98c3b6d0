package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.internal.value.ScalarMapper;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.Calendar;
import java.util.Date;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Maps a value of one column. */
public final class BasicMapper extends ColumnMapper {
    /** The way between an attribute's type and that of its column. Either direction may be given null, and give it. */
    record Conversion(
            Function<@Nullable Object, @Nullable Object> toColumn,
            Function<@Nullable Object, @Nullable Object> toAttribute) {}

    private final Class<?> javaType;
    private final @Nullable Conversion conversion;
    private final ValueMapper column;
    private final ColumnLimits limits;
    private final boolean mutable;

    BasicMapper(
            String where, Class<?> javaType, @Nullable Conversion conversion, ValueMapper column, ColumnLimits limits) {
        super(where);
        this.javaType = javaType;
        this.conversion = conversion;
        this.column = column;
        this.limits = limits;
        this.mutable = !javaType.isEnum() && (javaType.isArray() || ScalarMapper.find(where, javaType) == null);
    }

    public ColumnLimits limits() {
        return limits;
    }

    /** Returns a stored value as the column would keep it, or refuses it. */
    public @Nullable Object fit(@Nullable Object stored) {
        return limits.fit(where, stored);
    }

    @Override
    public @Nullable Object encode(@Nullable Object value, boolean checked) {
        Object converted = conversion == null ? value : conversion.toColumn().apply(value);
        Object stored = converted instanceof byte[] bytes
                ? bytes.clone()
                : converted == null ? null : column.form(converted, 0);
        return checked ? fit(stored) : stored;
    }

    @Override
    public @Nullable Object decode(@Nullable Object stored, Resolver entities) {
        Object converted = column.readNullable(stored);
        return conversion == null ? converted : conversion.toAttribute().apply(converted);
    }

    @Override
    @SuppressWarnings("JavaUtilDate")
    public @Nullable Object copy(@Nullable Object value, UnaryOperator<Object> entities) {
        if (value instanceof Date date) {
            return date.clone();
        } else if (value instanceof Calendar calendar) {
            return calendar.clone();
        }
        return mutable && value != null ? decode(encode(value, false), Resolver.NONE) : value;
    }

    @Override
    public boolean isMutable() {
        return mutable;
    }

    @Override
    public @Nullable Object comparand(Object value) {
        if (value instanceof Date && Date.class.isAssignableFrom(javaType)) {
            return encode(value, false);
        }
        return javaType.isInstance(value) ? encode(value, false) : null;
    }

    @Override
    public ValueType storedType() {
        return column.storedType();
    }

    @Override
    public Class<?> javaType() {
        return javaType;
    }

    @Override
    public @Nullable ValueMapper element() {
        return conversion == null ? column.element() : null;
    }

    @Override
    public boolean readsUnchanged(ValueType stored) {
        return conversion == null && column.readsUnchanged(stored);
    }

    @Override
    public boolean storesNumbersAsTheyAre() {
        return conversion == null && column.storesNumbersAsTheyAre();
    }
}
