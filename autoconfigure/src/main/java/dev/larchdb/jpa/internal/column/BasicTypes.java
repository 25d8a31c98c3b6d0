package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.value.EnumMapper;
import dev.larchdb.data.mapping.internal.value.ScalarMapper;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueMappers;
import dev.larchdb.engine.eav.schema.ValueType;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Chooses how the value of one column is stored. */
public final class BasicTypes {
    private final AttributeConverters converters;
    private final boolean generatedSchema;
    private final Supplier<ValueMappers> structured =
            SingletonSupplier.of(() -> new ValueMappers(new LarchMappingContext()));

    /** If the schema would have been generated, columns have its default length, precision and scale. */
    public BasicTypes(AttributeConverters converters, boolean generatedSchema) {
        this.converters = converters;
        this.generatedSchema = generatedSchema;
    }

    public BasicMapper mapper(ColumnDeclaration declared) {
        String where = declared.where();
        Class<?> javaType =
                ClassUtils.resolvePrimitiveIfNecessary(declared.type().toClass());
        Class<?> converter = converterOf(declared);
        ResolvableType columnType = converter == null ? declared.type() : AttributeConverters.columnType(converter);
        BasicMapper.Conversion conversion = converter == null ? null : converters.conversion(where, converter);
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(columnType.toClass());
        ValueMapper column = ScalarMapper.find(where, boxed);
        boolean holdsMany =
                (Collection.class.isAssignableFrom(boxed) || Map.class.isAssignableFrom(boxed) || boxed.isArray())
                        && !StandardForms.covers(boxed);
        if (boxed.isAnnotationPresent(Entity.class)) {
            throw new MappingException(
                    where + " holds an entity, but is no association. Mark it @ManyToOne or @OneToOne.");
        } else if (column == null && (declared.isJson() || holdsMany)) {
            column = structured.get().ofType(where, TypeInformation.of(columnType));
        } else if (column == null
                && boxed.isEnum()
                && declared.enumerated() == EnumType.STRING
                && !StandardForms.hasOwnValue(boxed)) {
            column = new EnumMapper(where, boxed);
        } else if (column == null) {
            StandardForms.Form form = StandardForms.of(where, boxed, declared);
            column = Objects.requireNonNull(ScalarMapper.find(where, form.columnType()));
            conversion = conversion == null ? form.conversion() : chain(conversion, form.conversion());
        }
        ColumnLimits limits = declared.limits(column.javaType(), generatedSchema && !StandardForms.isOpaque(boxed));
        return new BasicMapper(where, javaType, conversion, column, limits);
    }

    /** Maps an id or a part of one, whose stored forms must be equal if they mean the same. */
    public BasicMapper idMapper(ColumnDeclaration declared) {
        BasicMapper plain = mapper(declared);
        if (plain.storedType() == ValueType.Scalar.BYTES) {
            throw new MappingException(
                    declared.where() + " cannot be an id. Use a number, a string, a UUID or a date.");
        } else if (plain.javaType() != BigDecimal.class) {
            return plain;
        }
        BasicMapper.Conversion canonical = new BasicMapper.Conversion(
                value -> value instanceof BigDecimal number
                        ? number.setScale(
                                Math.max(0, number.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY)
                        : null,
                value -> value);
        ValueMapper column = Objects.requireNonNull(ScalarMapper.find(declared.where(), BigDecimal.class));
        return new BasicMapper(declared.where(), BigDecimal.class, canonical, column, ColumnLimits.NONE);
    }

    private @Nullable Class<?> converterOf(ColumnDeclaration declared) {
        Convert convert = declared.convert();
        if (convert != null && convert.disableConversion()) {
            return null;
        } else if (convert != null && convert.converter() != AttributeConverter.class) {
            return convert.converter();
        }
        return declared.automatic() && declared.enumerated() == null && declared.temporal() == null
                ? converters.automaticFor(declared.where(), declared.type())
                : null;
    }

    private static BasicMapper.Conversion chain(BasicMapper.Conversion first, BasicMapper.Conversion second) {
        return new BasicMapper.Conversion(
                value -> second.toColumn().apply(first.toColumn().apply(value)),
                value -> first.toAttribute().apply(second.toAttribute().apply(value)));
    }
}
