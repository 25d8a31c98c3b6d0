package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Labels;
import dev.larchdb.autoconfigure.console.internal.call.PathTarget;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads criteria from a request, and gives each value the type that the schema has at its path. */
final class CriteriaReader {

    private static final String IGNORE_CASE = "IgnoreCase";
    private static final int MAX_DEPTH = 32;

    // There is no test for a regular expression, since one can take any time without reading a key.
    private static final Map<String, Operator> TESTS = Map.ofEntries(
            Map.entry("is", Operator.EQUAL),
            Map.entry("isNot", Operator.NOT_EQUAL),
            Map.entry("lessThan", Operator.LESS_THAN),
            Map.entry("atMost", Operator.AT_MOST),
            Map.entry("greaterThan", Operator.GREATER_THAN),
            Map.entry("atLeast", Operator.AT_LEAST),
            Map.entry("between", Operator.BETWEEN),
            Map.entry("in", Operator.IN),
            Map.entry("notIn", Operator.NOT_IN),
            Map.entry("isNull", Operator.IS_NULL),
            Map.entry("isNotNull", Operator.IS_NOT_NULL),
            Map.entry("isEmpty", Operator.IS_EMPTY),
            Map.entry("isNotEmpty", Operator.IS_NOT_EMPTY),
            Map.entry("like", Operator.LIKE),
            Map.entry("notLike", Operator.NOT_LIKE),
            Map.entry("startingWith", Operator.STARTING_WITH),
            Map.entry("endingWith", Operator.ENDING_WITH),
            Map.entry("containing", Operator.CONTAINING),
            Map.entry("notContaining", Operator.NOT_CONTAINING));
    private static final Set<Operator> WITHOUT_VALUE =
            Set.of(Operator.IS_NULL, Operator.IS_NOT_NULL, Operator.IS_EMPTY, Operator.IS_NOT_EMPTY);
    private static final Set<Operator> WITH_LIST = Set.of(Operator.BETWEEN, Operator.IN, Operator.NOT_IN);
    private static final Set<Operator> WITH_TEXT =
            Set.of(Operator.LIKE, Operator.NOT_LIKE, Operator.STARTING_WITH, Operator.ENDING_WITH);

    private CriteriaReader() {}

    /** Reads {@code path:test:value}. */
    static Criteria fromText(StoredType type, String filter) {
        String[] parts = filter.split(":", 3);
        if (parts.length < 2 || WITHOUT_VALUE.contains(operator(parts[1])) != (parts.length == 2)) {
            throw Refusal.invalid(
                    "A filter is path:test:value, such as name:startingWith:A, or path:isNull. This one is '" + filter
                            + "'.");
        }
        return condition(
                type,
                parts[0],
                parts[1],
                parts.length == 2 ? "" : parts[2],
                leaf -> WITH_LIST.contains(operator(parts[1]))
                        ? each(leaf, Fields.elements(Call.parse(parts[2])))
                        : List.of(ValueJson.parse(leaf, parts[2])));
    }

    static Criteria fromJson(StoredType type, JsonNode json) {
        return fromJson(type, json, 1);
    }

    private static Criteria fromJson(StoredType type, JsonNode json, int depth) {
        if (depth > MAX_DEPTH) {
            throw Refusal.invalid("The conditions nest more than " + MAX_DEPTH + " levels deep.");
        }
        for (String word : List.of("and", "or")) {
            if (json.has(word)) {
                List<Criteria> parts = Fields.of(json, word).get(word, Fields::elements).stream()
                        .map(part -> fromJson(type, part, depth + 1))
                        .toList();
                return word.equals("and") ? new Criteria.And(parts) : new Criteria.Or(parts);
            }
        }
        if (json.has("not")) {
            return Fields.of(json, "not")
                    .get("not", inner -> fromJson(type, inner, depth + 1))
                    .negate();
        }
        Fields fields = Fields.of(json, "path", "test", "value");
        String test = fields.text("test");
        return condition(
                type,
                fields.text("path"),
                test,
                json.path("value").stringValue(""),
                leaf -> fields.get(
                        "value",
                        value -> each(
                                leaf, WITH_LIST.contains(operator(test)) ? Fields.elements(value) : List.of(value))));
    }

    private static Criteria condition(
            StoredType type,
            String path,
            String test,
            String text,
            Function<ValueType, List<@Nullable Object>> values) {
        Operator operator = operator(test);
        PathTarget target = PathTarget.of(type, path);
        boolean ignoreCase = test.endsWith(IGNORE_CASE);
        try {
            Day day = Day.of(target.type(), text);
            Criteria onDay = day == null ? null : day.test(target.stored(path).get(0), operator);
            if (onDay != null) {
                return onDay;
            }
            List<@Nullable Object> arguments = WITHOUT_VALUE.contains(operator)
                    ? List.of()
                    : values.apply(WITH_TEXT.contains(operator) ? ValueType.Scalar.STRING : target.type());
            List<String> stored = target.stored(path);
            if (stored.size() == 1) {
                return new Criteria.Condition(stored.get(0), operator, arguments, ignoreCase);
            }
            Criteria label = Labels.test(target.entity(), operator, arguments, ignoreCase);
            return target.links().isEmpty()
                    ? label
                    : new Criteria.Some(path.substring(0, path.lastIndexOf('.')), label);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("Bad value in the filter on " + type.name() + "." + path + ": " + e.getMessage());
        }
    }

    private static Operator operator(String test) {
        Operator operator =
                TESTS.get(test.endsWith(IGNORE_CASE) ? test.substring(0, test.length() - IGNORE_CASE.length()) : test);
        if (operator == null) {
            throw Refusal.invalid("There is no test '" + test + "'. The tests are "
                    + String.join(", ", new TreeSet<>(TESTS.keySet())) + ".");
        }
        return operator;
    }

    private static List<@Nullable Object> each(ValueType type, Iterable<JsonNode> values) {
        List<@Nullable Object> read = new ArrayList<>();
        values.forEach(value -> read.add(ValueJson.read(type, value)));
        return read;
    }
}
