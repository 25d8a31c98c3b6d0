package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.container.Containers;
import dev.larchdb.data.mapping.internal.container.Likeness;
import dev.larchdb.engine.eav.schema.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.MappingException;

/**
 * Maps a value declared as {@code Object}, such as parsed JSON in a {@code Map<String, Object>}.
 *
 * <p>A number that the engine would widen is stored as a map of one entry, {@code {"$Integer": "7"}}. So that the
 * application's own maps cannot be mistaken for that, a key that starts with a dollar sign gets a second one.
 */
record AnyMapper(String where, ContainerWarning warning) implements ValueMapper {
    private static final Set<Class<?>> EXACT = Set.of(
            Boolean.class,
            Long.class,
            Double.class,
            BigDecimal.class,
            Instant.class,
            String.class,
            byte[].class,
            UUID.class);
    private static final Set<Class<?>> NARROW =
            Set.of(Byte.class, Short.class, Integer.class, Float.class, BigInteger.class);
    private static final Map<String, Function<String, Object>> TAGGED = Map.of(
            "$Byte", Byte::valueOf,
            "$Short", Short::valueOf,
            "$Integer", Integer::valueOf,
            "$Float", Float::valueOf,
            "$BigInteger", BigInteger::new);

    AnyMapper(String where) {
        this(where, new ContainerWarning());
    }

    @Override
    public ValueType storedType() {
        return ValueType.Scalar.ANY;
    }

    @Override
    public Class<?> javaType() {
        return Object.class;
    }

    @Override
    public Object write(Object value, int depth) {
        EmbeddedMapper.checkDepth(where, depth);
        if (EXACT.contains(value.getClass())) {
            return value;
        }
        if (NARROW.contains(value.getClass())) {
            return Map.of("$" + value.getClass().getSimpleName(), value.toString());
        }
        if (value instanceof List<?> list) {
            return checked(list, List.class, mapList(list, each -> write(each, depth + 1)));
        }
        if (value instanceof Map<?, ?> map && map.keySet().stream().allMatch(String.class::isInstance)) {
            return checked(map, Map.class, mapEntries(map, AnyMapper::escaped, each -> write(each, depth + 1)));
        }
        throw new MappingException(
                where + " is declared as Object and holds a " + value.getClass().getName()
                        + ". Such a value may be a string, number, boolean, Instant, UUID or byte[], or a list or a map with"
                        + " string keys of these. Declare the type that it has.");
    }

    @Override
    public Object read(Object stored) {
        if (stored instanceof List<?> list) {
            return mapList(list, this::read);
        }
        Object value = untagged(stored);
        return value instanceof Map<?, ?> map ? mapEntries(map, AnyMapper::unescaped, this::read) : value;
    }

    /** Tells whether all values of a type that this can store at all read back as that type. */
    static boolean suits(@Nullable TypeInformation<?> declared) {
        Class<?> type = declared == null ? Object.class : declared.getType();
        if (declared == null || Stream.concat(EXACT.stream(), NARROW.stream()).anyMatch(type::isAssignableFrom)) {
            return true;
        }
        if (type == Map.class) {
            TypeInformation<?> keys = declared.getComponentType();
            return (keys == null || keys.getType().isAssignableFrom(String.class)) && suits(declared.getMapValueType());
        }
        return type.isAssignableFrom(List.class) && suits(declared.getComponentType());
    }

    static String escaped(String key) {
        return key.startsWith("$") ? "$" + key : key;
    }

    static String unescaped(String key) {
        return key.startsWith("$$") ? key.substring(1) : key;
    }

    /** Returns the number that a stored value stands for, or else that value. */
    static Object untagged(Object stored) {
        if (stored instanceof Map<?, ?> map && map.size() == 1) {
            Map.Entry<?, ?> only = map.entrySet().iterator().next();
            Function<String, Object> parser = TAGGED.get(String.valueOf(only.getKey()));
            if (parser != null) {
                return parser.apply(String.valueOf(only.getValue()));
            }
        }
        return stored;
    }

    private Object checked(Object container, Class<?> readAs, Object stored) {
        if (Containers.isPlain(container, readAs)) {
            return stored;
        }
        List<@Nullable Object> keys = new ArrayList<>(Containers.keysOf(container));
        Object copy = container instanceof Map<?, ?> map ? new LinkedHashMap<>(map) : keys;
        String loss = Likeness.loss(container, copy, keys);
        if (loss != null) {
            throw new MappingException(where + " is declared as Object and holds a "
                    + container.getClass().getName() + ", which would read back " + loss
                    + ". Copy what it holds into a plain " + readAs.getSimpleName() + ".");
        }
        warning.give(where, container, Likeness.difference(container, copy, keys));
        return stored;
    }

    private static Object mapList(List<?> list, Function<Object, Object> mapping) {
        List<@Nullable Object> result = new ArrayList<>(list.size());
        list.forEach(each -> result.add(each == null ? null : mapping.apply(each)));
        return result;
    }

    private static Object mapEntries(Map<?, ?> map, Function<String, String> keys, Function<Object, Object> values) {
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        map.forEach(
                (key, each) -> result.put(keys.apply(String.valueOf(key)), each == null ? null : values.apply(each)));
        return result;
    }
}
