package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.query.RandomWorld.Node;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What criteria and orders mean, said in the plainest way: SQL's three truth values over objects in memory. */
final class PlainFilter {
    static final Set<String> MANY = Set.of("tags", "stops", "labels", "things", "staff", "badges");

    private static final Map<String, int[]> CODE_POINTS = new HashMap<>();
    private static final Map<String, String> LETTERS = new HashMap<>();
    private static final Map<String, String> FOLDED = new HashMap<>();

    /** In this order, "and" is the least and "or" the greatest. */
    private enum Truth {
        FALSE,
        UNKNOWN,
        TRUE;

        static Truth of(boolean value) {
            return value ? TRUE : FALSE;
        }

        Truth not() {
            return this == UNKNOWN ? this : of(this == FALSE);
        }
    }

    private PlainFilter() {}

    static boolean isMany(String path) {
        return Stream.of(path.split("\\.", -1)).anyMatch(MANY::contains);
    }

    static boolean matches(Criteria criteria, Node node) {
        return truth(criteria, node) == Truth.TRUE;
    }

    static Comparator<Node> comparator(List<Order> orders) {
        Comparator<Node> all = Comparator.comparing(node -> 0);
        for (Order order : orders) {
            Comparator<Object> values = (a, b) -> order.ignoreCase() ? compare(fold(a), fold(b)) : compare(a, b);
            values = order.descending() ? values.reversed() : values;
            all = all.thenComparing(
                    node -> value(node, order.path()),
                    order.nullsFirst() ? Comparator.nullsFirst(values) : Comparator.nullsLast(values));
        }
        return all.thenComparing(node -> node.id, PlainFilter::compare);
    }

    static Object value(Node node, String path) {
        Object value = node;
        for (String name : path.split("\\.", -1)) {
            value = get(value, name);
        }
        return value instanceof Node target ? target.id : value;
    }

    /** Returns all the values at a path that are not missing. */
    static Stream<Object> values(Node node, String path) {
        Stream<Object> values = Stream.of(node);
        for (String name : path.split("\\.", -1)) {
            values = values.map(from -> get(from, name))
                    .flatMap(value -> MANY.contains(name) ? members(value) : Stream.of(value))
                    .filter(Objects::nonNull);
        }
        return values.map(value -> value instanceof Node target ? target.id : value);
    }

    private static Truth truth(Criteria criteria, Node node) {
        if (criteria instanceof Criteria.And and) {
            return and.parts().stream()
                    .map(part -> truth(part, node))
                    .min(Truth::compareTo)
                    .orElse(Truth.TRUE);
        } else if (criteria instanceof Criteria.Or or) {
            return or.parts().stream()
                    .map(part -> truth(part, node))
                    .max(Truth::compareTo)
                    .orElse(Truth.FALSE);
        } else if (criteria instanceof Criteria.Not not) {
            return truth(not.criteria(), node).not();
        } else if (criteria instanceof Criteria.Some some) {
            Stream<Object> targets = Stream.of(node);
            for (String name : some.path().split("\\.", -1)) {
                targets = targets.flatMap(
                        from -> MANY.contains(name) ? members(get(from, name)) : Stream.ofNullable(get(from, name)));
            }
            return Truth.of(targets.anyMatch(target -> matches(some.criteria(), (Node) target)));
        }
        Criteria.Condition condition = (Criteria.Condition) criteria;
        return walk(node, List.of(condition.path().split("\\.", -1)), condition);
    }

    private static Truth walk(Object from, List<String> names, Criteria.Condition condition) {
        if (names.isEmpty()) {
            return test(from, condition.operator(), condition);
        }
        Object value = get(from, names.get(0));
        List<String> rest = names.subList(1, names.size());
        if (!MANY.contains(names.get(0))) {
            return walk(value, rest, condition);
        }
        boolean empty = value == null || ((List<?>) value).isEmpty();
        boolean missing = names.get(0).equals("tags") ? value == null : empty;
        boolean nullArgument = condition.arguments().contains(null);
        Truth some = Truth.of(members(value).anyMatch(member -> switch (condition.operator()) {
            case CONTAINING, NOT_CONTAINING ->
                (rest.isEmpty() ? test(member, Operator.IN, condition) : walk(member, rest, condition)) == Truth.TRUE;
            default -> walk(member, rest, condition) == Truth.TRUE;
        }));
        return !rest.isEmpty()
                ? some
                : switch (condition.operator()) {
                    case IS_EMPTY -> Truth.of(empty);
                    case IS_NOT_EMPTY -> Truth.of(!empty);
                    case IS_NULL -> Truth.of(missing);
                    case IS_NOT_NULL -> Truth.of(!missing);
                    case EQUAL -> nullArgument ? Truth.of(missing) : some;
                    case NOT_EQUAL -> nullArgument ? Truth.of(!missing) : some;
                    case NOT_CONTAINING -> some.not();
                    default -> some;
                };
    }

    private static Truth test(Object found, Operator operator, Criteria.Condition condition) {
        Object raw = found instanceof Node node ? node.id : found;
        Object value = condition.ignoreCase() ? fold(raw) : raw;
        List<Object> arguments = condition.arguments().stream()
                .map(argument -> condition.ignoreCase() ? fold(argument) : argument)
                .toList();
        boolean unknown = value == null || arguments.contains(null);
        Object first = arguments.isEmpty() ? null : arguments.get(0);
        return switch (operator) {
            case IS_NULL -> Truth.of(value == null);
            case EQUAL -> first == null ? Truth.of(value == null) : test(found, Operator.IN, condition);
            case IN ->
                value != null && arguments.stream().anyMatch(one -> one != null && compare(value, one) == 0)
                        ? Truth.TRUE
                        : unknown ? Truth.UNKNOWN : Truth.FALSE;
            case IS_NOT_NULL -> test(found, Operator.IS_NULL, condition).not();
            case NOT_EQUAL -> test(found, Operator.EQUAL, condition).not();
            case NOT_IN -> test(found, Operator.IN, condition).not();
            case IS_NOT_EMPTY -> test(found, Operator.IS_EMPTY, condition).not();
            case NOT_LIKE -> test(found, Operator.LIKE, condition).not();
            case NOT_CONTAINING -> test(found, Operator.CONTAINING, condition).not();
            case MATCHING ->
                unknown
                        ? Truth.UNKNOWN
                        : Truth.of(((String) raw).matches((condition.ignoreCase() ? "(?iu)" : "") + first));
            default -> unknown ? Truth.UNKNOWN : Truth.of(holds(value, operator, first, arguments));
        };
    }

    private static boolean holds(Object value, Operator operator, Object first, List<Object> arguments) {
        return switch (operator) {
            case LESS_THAN -> compare(value, first) < 0;
            case AT_MOST -> compare(value, first) <= 0;
            case GREATER_THAN -> compare(value, first) > 0;
            case AT_LEAST -> compare(value, first) >= 0;
            case BETWEEN -> compare(value, first) >= 0 && compare(value, arguments.get(1)) <= 0;
            case IS_EMPTY -> value.equals("");
            case STARTING_WITH -> letters(value).startsWith(letters(first));
            case CONTAINING -> letters(value).contains(letters(first));
            case ENDING_WITH -> letters(value).endsWith(letters(first));
            default -> Pattern.matches(regex(codePoints((String) first)), letters(value));
        };
    }

    private static String regex(int[] pattern) {
        StringBuilder regex = new StringBuilder();
        for (int i = 0; i < pattern.length; i++) {
            boolean escaped = pattern[i] == '\\' && i + 1 < pattern.length;
            int point = pattern[escaped ? ++i : i];
            regex.append(!escaped && point == '%' ? ".*" : !escaped && point == '_' ? "." : letter(point));
        }
        return regex.toString();
    }

    /** Gives each code point of the test data one harmless character, so that a regex sees no surrogates. */
    private static String letter(int point) {
        return String.valueOf((char) (0x4E00 + point % 20_011));
    }

    static int compare(Object a, Object b) {
        if (a instanceof String one) {
            return Arrays.compare(codePoints(one), codePoints((String) b));
        } else if (a instanceof Boolean one) {
            return one.compareTo((Boolean) b);
        } else if (a instanceof OffsetDateTime one) {
            return one.toInstant().compareTo(((OffsetDateTime) b).toInstant());
        }
        return decimal((Number) a).compareTo(decimal((Number) b));
    }

    private static BigDecimal decimal(Number number) {
        boolean floating = number instanceof Double || number instanceof Float;
        return switch (number.toString()) {
            case "NaN" -> new BigDecimal("1E+1001");
            case "Infinity" -> new BigDecimal("1E+1000");
            case "-Infinity" -> new BigDecimal("-1E+1000");
            default ->
                floating && number.doubleValue() % 1 == 0
                        ? new BigDecimal(number.doubleValue())
                        : new BigDecimal(number.toString());
        };
    }

    private static Object fold(Object value) {
        if (!(value instanceof String text)) {
            return value;
        }
        return FOLDED.computeIfAbsent(text, unused -> {
            int[] points = text.codePoints()
                    .map(Character::toUpperCase)
                    .map(Character::toLowerCase)
                    .toArray();
            return new String(points, 0, points.length);
        });
    }

    private static int[] codePoints(String text) {
        return CODE_POINTS.computeIfAbsent(text, unused -> text.codePoints().toArray());
    }

    private static String letters(Object value) {
        return LETTERS.computeIfAbsent(
                (String) value,
                text -> text.codePoints().mapToObj(PlainFilter::letter).collect(Collectors.joining()));
    }

    private static Stream<Object> members(Object collection) {
        return collection == null
                ? Stream.empty()
                : ((List<?>) collection).stream().map(Object.class::cast);
    }

    private static Object get(Object from, String name) {
        return from instanceof Node node ? node.values.get(name) : from instanceof Map<?, ?> map ? map.get(name) : null;
    }
}
