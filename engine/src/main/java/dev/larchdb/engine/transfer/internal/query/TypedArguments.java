package dev.larchdb.engine.transfer.internal.query;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ScalarText;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads arguments from text. The list of an {@code in} is a JSON array, or else one value. */
final class TypedArguments {
    private TypedArguments() {}

    static Map<String, @Nullable Object> read(List<Argument> uses, Map<String, @Nullable String> given) {
        Map<String, @Nullable Object> values = new HashMap<>();
        // The use that says most about a parameter's type comes first.
        List<Argument> telling = uses.stream()
                .sorted(Comparator.comparing((Argument use) -> use.use() == Argument.Use.PRESENCE)
                        .thenComparing(use -> use.term().stored() == Scalar.ANY))
                .toList();
        for (Argument use : telling) {
            if (!given.containsKey(use.parameter())) {
                throw use.at().mistake("The parameter " + use + " has no value. Give it one.");
            } else if (!values.containsKey(use.parameter())) {
                String text = given.get(use.parameter());
                values.put(use.parameter(), text == null ? null : read(use, text));
            }
        }
        return values;
    }

    private static Object read(Argument use, String text) {
        ValueType type = use.term().stored();
        try {
            if (use.use() != Argument.Use.LIST || !text.stripLeading().startsWith("[")) {
                return value(type, text);
            }
            List<@Nullable Object> values = new ArrayList<>();
            for (JsonNode each : Json.parse(text)) {
                values.add(each.isNull() ? null : value(type, each.isString() ? each.stringValue() : Json.line(each)));
            }
            return values;
        } catch (BadValueException e) {
            throw use.at().mistake("The argument for " + use + " does not suit. " + e.getMessage());
        }
    }

    private static Object value(ValueType type, String text) {
        Kind kind = Kind.of(type);
        if (kind == Kind.UNKNOWN) {
            return guessed(text);
        } else if (kind.isTemporal()) {
            // The statement reads it, as it does a date in quotes.
            return text;
        } else if (kind == Kind.NUMBER && type != Scalar.DOUBLE && type != Scalar.FLOAT) {
            // A whole number may be compared with a fraction.
            return number(text.strip());
        }
        return ValueJson.parse(type, text);
    }

    private static Object guessed(String text) {
        if (text.equals("true") || text.equals("false")) {
            return Boolean.valueOf(text);
        }
        return text.matches("-?(0|[1-9][0-9]*)(\\.[0-9]+)?") ? number(text) : text;
    }

    private static Object number(String text) {
        return ScalarText.parse(text.matches("-?[0-9]{1,18}") ? Scalar.LONG : Scalar.DECIMAL, text);
    }
}
