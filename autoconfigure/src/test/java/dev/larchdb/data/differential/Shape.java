package dev.larchdb.data.differential;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What statements can say of an entity type.
 *
 * @param values the paths to its simple values
 * @param toOne its links to one entity, each with the target's name
 * @param elements its collections of values
 */
record Shape(
        Class<?> type,
        Map<Sort, List<String>> values,
        Map<String, String> toOne,
        Map<String, String> toMany,
        Map<String, Sort> elements) {
    /** The kinds of values that go together. */
    enum Sort {
        WHOLE,
        FRACTION,
        TEXT,
        TRUTH,
        GENRE,
        DATE,
        TIME,
        DATE_TIME,
        INSTANT
    }

    private static final Map<String, Shape> ALL = new LinkedHashMap<>();

    static {
        Store.CLASSES.forEach(type -> ALL.put(type.getSimpleName(), describe(type)));
    }

    static Shape named(String name) {
        return ALL.get(name);
    }

    String name() {
        return type.getSimpleName();
    }

    private static Shape describe(Class<?> type) {
        Shape shape = new Shape(type, new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
        org.springframework.util.ReflectionUtils.doWithFields(
                type,
                field -> shape.add(field.getName(), field.getGenericType()),
                field -> !field.isSynthetic() && !field.getName().equals("revision"));
        return shape;
    }

    private void add(String path, java.lang.reflect.Type declared) {
        if (declared instanceof java.lang.reflect.ParameterizedType collection) {
            Class<?> member = (Class<?>) collection.getActualTypeArguments()[0];
            if (Store.CLASSES.contains(member)) {
                toMany.put(path, member.getSimpleName());
            } else if (collection.getRawType() != Map.class && member != Store.Address.class) {
                elements.put(path, sortOf(member));
            }
        } else if (declared == Store.Address.class) {
            add(path + ".city", String.class);
            add(path + ".zip", Integer.class);
        } else if (Store.CLASSES.contains(declared)) {
            toOne.put(path, ((Class<?>) declared).getSimpleName());
        } else {
            values.computeIfAbsent(sortOf((Class<?>) declared), sort -> new ArrayList<>())
                    .add(path);
        }
    }

    private static Sort sortOf(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "Byte", "Short", "Integer", "Long", "BigInteger" -> Sort.WHOLE;
            case "Float", "Double", "BigDecimal" -> Sort.FRACTION;
            case "String" -> Sort.TEXT;
            case "Boolean" -> Sort.TRUTH;
            case "Genre" -> Sort.GENRE;
            case "LocalDate" -> Sort.DATE;
            case "LocalTime" -> Sort.TIME;
            case "LocalDateTime" -> Sort.DATE_TIME;
            case "Instant" -> Sort.INSTANT;
            default -> throw new IllegalArgumentException(type.getName());
        };
    }
}
