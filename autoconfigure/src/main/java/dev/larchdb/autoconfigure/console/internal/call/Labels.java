package dev.larchdb.autoconfigure.console.internal.call;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text that names an entity. It is shown, sorted by and searched for, all from the same one or two attributes. */
public final class Labels {

    /** The last step of a path that means the label of the entity before it. */
    static final String STEP = "$label";

    /** The attributes that make a label, by preference, before any other text does. */
    private static final List<List<String>> PREFERRED =
            List.of(List.of("name"), List.of("firstname", "lastname"), List.of("title"), List.of("label"));

    private static final int MAX_WORDS = 16;

    private Labels() {}

    /** Returns the label, which is blank if the entity has none. */
    static String of(Row row) {
        return attributes(row.type()).stream()
                .map(attribute -> row.get(attribute.slot()))
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    public static List<String> names(StoredType type) {
        return attributes(type).stream().map(StoredAttribute::name).toList();
    }

    /** Tests the label of a type that has one, as the one text that it is shown as. */
    public static Criteria test(
            StoredType type, Operator operator, List<@Nullable Object> arguments, boolean ignoreCase) {
        List<String> names = names(type);
        if (names.size() == 1) {
            return new Criteria.Condition(names.get(0), operator, arguments, ignoreCase);
        }
        FullName name = new FullName(names.get(0), names.get(1), ignoreCase);
        if (arguments.size() != 1 || !(arguments.get(0) instanceof String text)) {
            throw onlyForParts(type);
        }
        return switch (operator) {
            case EQUAL -> name.matching(text, Operator.EQUAL, Operator.EQUAL);
            case STARTING_WITH -> name.matching(text, Operator.EQUAL, Operator.STARTING_WITH);
            case CONTAINING -> name.matching(text, Operator.ENDING_WITH, Operator.STARTING_WITH);
            case NOT_EQUAL -> name.otherThan(text);
            default -> throw onlyForParts(type);
        };
    }

    private static Refusal onlyForParts(StoredType type) {
        return Refusal.invalid("The label of " + type.name() + " is made of " + String.join(" and ", names(type))
                + ". Use this test on one of those.");
    }

    /** A label of two attributes, with a space between them if both are set. */
    private record FullName(String first, String last, boolean ignoreCase) {

        /** The text lies within one attribute, or one of its spaces is that between them. */
        Criteria matching(String text, Operator beforeSpace, Operator afterSpace) {
            Criteria found = beforeSpace == Operator.ENDING_WITH
                    ? test(first, Operator.CONTAINING, text).or(test(last, Operator.CONTAINING, text))
                    : test(first, afterSpace, text)
                            .and(afterSpace == Operator.EQUAL ? lacks(last) : Criteria.all())
                            .or(lacks(first).and(test(last, afterSpace, text)));
            for (int space : spaces(text)) {
                found = found.or(test(first, beforeSpace, text.substring(0, space))
                        .and(test(last, afterSpace, text.substring(space + 1))));
            }
            return found;
        }

        /** A negated test fails on a missing value, so each way in which the two can be set has a case. */
        Criteria otherThan(String text) {
            Criteria both = lacks(first).negate().and(lacks(last).negate());
            for (int space : spaces(text)) {
                both = both.and(test(first, Operator.NOT_EQUAL, text.substring(0, space))
                        .or(test(last, Operator.NOT_EQUAL, text.substring(space + 1))));
            }
            return both.or(lacks(last).and(test(first, Operator.NOT_EQUAL, text)))
                    .or(lacks(first).and(test(last, Operator.NOT_EQUAL, text)));
        }

        private Criteria test(String attribute, Operator operator, String text) {
            return new Criteria.Condition(attribute, operator, List.of(text), ignoreCase);
        }

        private static Criteria lacks(String attribute) {
            return Criteria.where(attribute).isNull();
        }

        private static int[] spaces(String text) {
            int[] spaces = IntStream.range(0, text.length())
                    .filter(i -> text.charAt(i) == ' ')
                    .toArray();
            if (spaces.length >= MAX_WORDS) {
                throw Refusal.invalid("A name to look for may have at most " + MAX_WORDS + " words.");
            }
            return spaces;
        }
    }

    private static List<StoredAttribute> attributes(StoredType type) {
        List<StoredAttribute> texts = type.attributes().stream()
                .filter(attribute -> attribute.type() == ValueType.Scalar.STRING)
                .toList();
        for (List<String> names : PREFERRED) {
            List<StoredAttribute> found = names.stream()
                    .flatMap(name -> texts.stream()
                            .filter(text -> text.name()
                                    .replace("_", "")
                                    .toLowerCase(Locale.ROOT)
                                    .equals(name)))
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        // Any other text names an entity only if it is the only one, or unique.
        return texts.stream()
                .filter(text -> texts.size() == 1
                        || type.indexes().stream()
                                .anyMatch(index -> index.unique()
                                        && index.columns().size() == 1
                                        && index.columns().get(0).path().equals(text.name())))
                .limit(1)
                .toList();
    }
}
