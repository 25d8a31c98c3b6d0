package dev.larchdb.data.mapping;

import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.util.Calendar;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.springframework.data.convert.CustomConversions;
import org.springframework.data.convert.PropertyValueConversions;
import org.springframework.data.mapping.model.SimpleTypeHolder;
import org.springframework.util.ClassUtils;

/**
 * An application's converters. A type with a writing converter is stored as that converter's result, which may be of
 * any type that Larch can store, and needs a reading converter for the way back.
 */
public class LarchCustomConversions extends CustomConversions {
    private static final String JSON_NODE = "tools.jackson.databind.JsonNode";
    private static final SimpleTypeHolder SIMPLE_TYPES = new SimpleTypeHolder(
            Set.of(
                    BigDecimal.class,
                    BigInteger.class,
                    UUID.class,
                    URI.class,
                    Currency.class,
                    BinaryLargeObject.class,
                    CharacterLargeObject.class),
            true);

    public LarchCustomConversions(List<?> converters) {
        // Spring Data's default converters pass java.time values through Date, which loses nanoseconds.
        super(new ConverterConfiguration(
                StoreConversions.of(SIMPLE_TYPES),
                converters,
                pair -> false,
                PropertyValueConversions.simple(none -> {})));
    }

    /**
     * Adds the types that are stored whole, but must not count as simple for converters. That would make it unclear which
     * of an application's two unmarked converters for one of them is for writing.
     */
    static SimpleTypeHolder withLibraryTypes(SimpleTypeHolder simple) {
        Set<Class<?>> types = new HashSet<>(Set.of(URL.class, Calendar.class));
        ClassLoader loader = LarchCustomConversions.class.getClassLoader();
        if (ClassUtils.isPresent(JSON_NODE, loader)) {
            types.add(ClassUtils.resolveClassName(JSON_NODE, loader));
        }
        return new SimpleTypeHolder(types, simple);
    }
}
