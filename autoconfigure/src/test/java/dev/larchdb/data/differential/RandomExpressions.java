package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Shape.Sort;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;

/** Writes random expressions that are well typed, and divide by no zero. */
record RandomExpressions(Dice dice, Scope scope) {
    /** Returns a sort of which the scope has a value. */
    Sort sort() {
        return dice.among(
                List.copyOf(dice.among(scope.entities).shape().values().keySet()));
    }

    /** Returns an alias, or a path from one across links. */
    Scope.Entity entity() {
        Scope.Entity entity = dice.among(scope.entities);
        while (!scope.stays.test(entity)
                && dice.oneIn(5)
                && !entity.shape().toOne().isEmpty()) {
            entity = across(entity);
        }
        return entity;
    }

    Scope.Entity across(Scope.Entity owner) {
        String link = dice.among(List.copyOf(owner.shape().toOne().keySet()));
        return new Scope.Entity(
                owner.path() + "." + link, Shape.named(owner.shape().toOne().get(link)));
    }

    /** Returns a stored value, or a literal if none is at hand. */
    String path(Sort sort) {
        List<Scope.Value> joined =
                scope.values.stream().filter(each -> each.sort() == sort).toList();
        if (!joined.isEmpty() && dice.oneIn(2)) {
            return dice.among(joined).text();
        }
        for (int attempt = 0; attempt < 30; attempt++) {
            Scope.Entity entity = entity();
            List<String> paths = entity.shape().values().get(sort);
            if (paths != null) {
                return entity.path() + "." + dice.among(paths);
            }
        }
        return literal(sort);
    }

    /** Returns an expression with up to so many levels of functions. */
    String value(Sort sort, int depth) {
        if (depth == 0 || dice.oneIn(2)) {
            return path(sort);
        } else if (dice.oneIn(4)) {
            return choice(sort, depth - 1);
        }
        return switch (sort) {
            case WHOLE -> whole(depth - 1);
            case FRACTION -> fraction(depth - 1);
            case TEXT -> text(depth - 1);
            default -> path(sort);
        };
    }

    /** Returns what a value is compared with. */
    String operand(Sort sort, int depth) {
        return switch (dice.below(4)) {
            case 0 -> value(sort, depth);
            case 1 ->
                sort == Sort.WHOLE || sort == Sort.FRACTION
                        ? literal(dice.among(List.of(Sort.WHOLE, Sort.FRACTION)))
                        : literal(sort);
            default -> literal(sort);
        };
    }

    /** Returns an argument that any attribute of the sort can take without loss. */
    Object argument(Sort sort) {
        return switch (sort) {
            case WHOLE, FRACTION -> dice.whole();
            case TEXT -> dice.text();
            case TRUTH -> dice.oneIn(2);
            case GENRE -> dice.genre();
            case DATE -> dice.date();
            case TIME -> dice.time();
            case DATE_TIME -> dice.dateTime();
            case INSTANT -> dice.instant();
        };
    }

    String literal(Sort sort) {
        return switch (sort) {
            case WHOLE -> dice.whole() + dice.maybe(6, "L");
            case FRACTION -> dice.fraction() + dice.of("", "", "", "D", "F", "BD");
            case TEXT -> "'" + dice.text().replace("'", "''") + "'";
            case TRUTH -> dice.of("true", "false");
            case GENRE -> Store.Genre.class.getName() + "." + dice.genre();
            case DATE -> "{d '" + dice.date() + "'}";
            case TIME -> "{t '" + DateTimeFormatter.ISO_TIME.format(dice.time()) + "'}";
            case DATE_TIME -> "{ts '" + dice.date() + " " + DateTimeFormatter.ISO_TIME.format(dice.time()) + "'}";
            case INSTANT -> scope.parameter(dice.instant());
        };
    }

    /** Returns a collection of entities or of values, or null if the entity that was drawn has none. */
    String collection() {
        Scope.Entity owner = dice.among(scope.entities);
        List<String> names = new ArrayList<>(owner.shape().toMany().keySet());
        names.addAll(owner.shape().elements().keySet());
        return names.isEmpty() ? null : owner.path() + "." + dice.among(names);
    }

    private String choice(Sort sort, int depth) {
        return switch (dice.below(4)) {
            case 0 -> "coalesce(" + value(sort, depth) + ", " + sameSort(sort, depth) + ")";
            case 1 -> "nullif(" + value(sort, depth) + ", " + sameSort(sort, depth) + ")";
            case 2 ->
                "case " + path(Sort.WHOLE) + " when 1 then " + value(sort, depth) + " when 2 then "
                        + sameSort(sort, depth) + " else " + sameSort(sort, depth) + " end";
            default ->
                "case when " + new RandomConditions(dice, scope).test(0) + " then " + value(sort, depth)
                        + (dice.oneIn(4) ? "" : " else " + sameSort(sort, depth)) + " end";
        };
    }

    private String sameSort(Sort sort, int depth) {
        return dice.oneIn(2) ? value(sort, depth) : literal(sort);
    }

    /** Hibernate would write a minus before a minus as the start of a comment. */
    private String arithmetic(String left, String right) {
        return "(" + left + (right.startsWith("-") ? " + " : dice.of(" + ", " - ", " * ")) + right + ")";
    }

    private String whole(int depth) {
        return switch (dice.below(12)) {
            case 0, 1, 2 -> arithmetic(value(Sort.WHOLE, depth), sameSort(Sort.WHOLE, depth));
            case 3 -> "(" + value(Sort.WHOLE, depth) + " / " + dice.of("2", "-3", "2L") + ")";
            case 4 -> "mod(" + value(Sort.WHOLE, depth) + ", " + dice.of("2", "3") + ")";
            case 5 -> dice.of("abs(", "-(", "sign(") + value(Sort.WHOLE, depth) + ")";
            case 6 -> "length(" + value(Sort.TEXT, depth) + ")";
            case 7 ->
                "locate(" + sameSort(Sort.TEXT, depth) + ", " + value(Sort.TEXT, depth) + dice.maybe(3, ", 2") + ")";
            case 8 ->
                "extract(" + dice.of("year", "quarter", "month", "day") + " from "
                        + path(dice.oneIn(2) ? Sort.DATE : Sort.DATE_TIME) + ")";
            case 9 ->
                "extract(" + dice.of("hour", "minute") + " from " + path(dice.oneIn(2) ? Sort.TIME : Sort.DATE_TIME)
                        + ")";
            case 10 ->
                "cast(" + (dice.oneIn(2) ? value(Sort.WHOLE, depth) : path(Sort.FRACTION)) + " as "
                        + dice.of("Integer", "Long") + ")";
            default -> {
                String collection = collection();
                yield collection == null ? path(Sort.WHOLE) : "size(" + collection + ")";
            }
        };
    }

    private String fraction(int depth) {
        return switch (dice.below(7)) {
            case 0, 1, 2 ->
                arithmetic(value(Sort.FRACTION, depth), sameSort(dice.oneIn(2) ? Sort.WHOLE : Sort.FRACTION, depth));
            case 3 -> "(" + value(Sort.FRACTION, depth) + " / " + dice.of("2", "-4", "0.5") + ")";
            case 4 -> dice.of("abs(", "-(", "floor(", "ceiling(") + value(Sort.FRACTION, depth) + ")";
            case 5 -> dice.of("round(", "power(") + value(Sort.FRACTION, depth) + ", " + dice.of("0", "2") + ")";
            default -> "cast(" + value(Sort.WHOLE, depth) + " as " + dice.of("Double", "Float", "BigDecimal") + ")";
        };
    }

    private String text(int depth) {
        String text = value(Sort.TEXT, depth);
        return switch (dice.below(9)) {
            case 0, 1 -> dice.of("lower(", "upper(") + text + ")";
            case 2 -> "concat(" + text + ", " + sameSort(Sort.TEXT, depth) + dice.maybe(3, ", '-'") + ")";
            case 3 -> "(" + text + " || " + sameSort(Sort.TEXT, depth) + ")";
            case 4 -> "substring(" + text + ", " + (1 + dice.below(3)) + dice.maybe(2, ", " + dice.below(3)) + ")";
            case 5 ->
                "trim(" + dice.of("", "leading from ", "trailing 'a' from ", "both 'a' from ", "'b' from ") + text
                        + ")";
            case 6 -> dice.of("left(", "right(") + text + ", " + dice.below(3) + ")";
            case 7 -> "replace(" + text + ", 'a', " + literal(Sort.TEXT) + ")";
            default -> "concat(" + text + ", cast(" + path(dice.oneIn(3) ? Sort.DATE : Sort.WHOLE) + " as String))";
        };
    }
}
