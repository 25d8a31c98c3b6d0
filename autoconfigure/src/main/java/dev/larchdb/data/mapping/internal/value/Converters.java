package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.converter.Converter;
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
    private final List<ResolvableType> signatures = new ArrayList<>();
    private final GenericConversionService service = new GenericConversionService() {
        @Override
        public void addConverter(Converter<?, ?> converter) {
            super.addConverter(converter);
            signatures.add(ResolvableType.forClass(Converter.class, converter.getClass()));
        }
    };

    Converters(CustomConversions conversions) {
        this.conversions = conversions;
        conversions.registerConvertersIn(service);
    }

    @Nullable
    ValueMapper forType(Place place, Function<Place, ValueMapper> targets) {
        String where = place.where();
        Class<?> type = place.type();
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
                targets.apply(place.asRaw(withArguments(type, target))));
    }

    @Nullable
    ValueMapper forProperty(Place place, LarchPersistentProperty property, Function<Place, ValueMapper> targets) {
        if (!conversions.hasValueConverter(property)) {
            return null;
        }
        PropertyValueConverter<Object, Object, ValueConversionContext<LarchPersistentProperty>> converter =
                conversions.getRequiredValueConverter(property);
        ResolvableType target = ResolvableType.forClass(PropertyValueConverter.class, converter.getClass())
                .getGeneric(1);
        ValueConversionContext<LarchPersistentProperty> context = () -> property;
        TypeInformation<?> stored = target.resolve() == null ? TypeInformation.OBJECT : TypeInformation.of(target);
        return new ConvertedMapper(
                place.where(),
                ClassUtils.resolvePrimitiveIfNecessary(property.getType()),
                value -> converter.write(value, context),
                value -> converter.read(value, context),
                targets.apply(place.as(stored, stored)));
    }

    /** Returns the result of a writing converter with its type arguments, which Spring Data does not keep. */
    private TypeInformation<?> withArguments(Class<?> source, Class<?> target) {
        return signatures.stream()
                .filter(each -> each.getGeneric(0).toClass().isAssignableFrom(source)
                        && each.getGeneric(1).toClass() == target)
                .<TypeInformation<?>>map(each -> TypeInformation.of(each.getGeneric(1)))
                .findFirst()
                .orElse(TypeInformation.of(target));
    }
}
