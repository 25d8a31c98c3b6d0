package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.support.GenericConversionService;
import org.springframework.data.convert.CustomConversions;
import org.springframework.data.convert.PropertyValueConverter;
import org.springframework.data.convert.ValueConversionContext;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ClassUtils;

/** Finds the application's converters for a type or a property, and checks that they go both ways. */
final class Converters {
    private final CustomConversions conversions;
    private final GenericConversionService service = new GenericConversionService();

    Converters(CustomConversions conversions) {
        this.conversions = conversions;
        conversions.registerConvertersIn(service);
    }

    @Nullable
    ValueMapper forType(String where, Class<?> type, Function<TypeInformation<?>, ValueMapper> targets) {
        Class<?> target = conversions.getCustomWriteTarget(type).orElse(null);
        if (target == null) {
            return null;
        }
        String pair = type.getSimpleName() + " to " + target.getSimpleName();
        if (conversions.hasCustomWriteTarget(target, type)) {
            throw new MappingException(where + " has converters from " + pair + " and back, and either could be the"
                    + " one for storing. Mark them @WritingConverter and @ReadingConverter.");
        }
        if (!service.canConvert(target, type)) {
            throw new MappingException(where + " has a converter from " + pair + ", but none back. Register a"
                    + " @ReadingConverter as well.");
        }
        return new ConvertedMapper(
                where,
                type,
                value -> service.convert(value, target),
                value -> service.convert(value, type),
                targets.apply(TypeInformation.of(target)));
    }

    @Nullable
    ValueMapper forProperty(
            String where, LarchPersistentProperty property, Function<TypeInformation<?>, ValueMapper> targets) {
        if (!conversions.hasValueConverter(property)) {
            return null;
        }
        PropertyValueConverter<Object, Object, ValueConversionContext<LarchPersistentProperty>> converter =
                conversions.getRequiredValueConverter(property);
        ResolvableType target = ResolvableType.forClass(PropertyValueConverter.class, converter.getClass())
                .getGeneric(1);
        ValueConversionContext<LarchPersistentProperty> context = () -> property;
        return new ConvertedMapper(
                where,
                ClassUtils.resolvePrimitiveIfNecessary(property.getType()),
                value -> converter.write(value, context),
                value -> converter.read(value, context),
                targets.apply(target.resolve() == null ? TypeInformation.OBJECT : TypeInformation.of(target)));
    }
}
