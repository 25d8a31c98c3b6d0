package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Shape.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes random conditions, with subqueries. */
record RandomConditions(Dice dice, Scope scope, RandomExpressions values) {
    RandomConditions(Dice dice, Scope scope) {
        this(dice, scope, new RandomExpressions(dice, scope));
    }

    String condition(int depth) {
        if (depth == 0 || dice.oneIn(2)) {
            return scope.depth < 2 && dice.oneIn(5 + 5 * scope.depth) ? subquery() : test(1);
        }
        // Hibernate can take minutes to parse a larger condition within "not (".
        if (dice.oneIn(5)) {
            return "not (" + test(0) + dice.of(" and ", " or ") + test(0) + ")";
        }
        return "(" + condition(depth - 1) + dice.of(" and ", " or ", " or ", " or ") + condition(depth - 1) + ")";
    }

    /** Returns one test, without a subquery, whose values have up to so many levels of functions. */
    String test(int depth) {
        Sort sort = values.sort();
        return switch (dice.below(14)) {
            case 0 -> values.value(sort, depth) + " is " + not() + "null";
            case 1 -> values.path(sort) + relop(sort) + scope.parameter(values.argument(sort));
            case 2 -> {
                String parameter = scope.parameter(dice.oneIn(3) ? null : values.argument(sort));
                yield "(" + parameter + " is null or " + values.path(sort) + " = " + parameter + ")";
            }
            case 3 ->
                values.value(sort, depth) + " " + not() + "in ("
                        + String.join(", ", dice.some(1, 4, () -> values.operand(sort, 0))) + ")";
            case 4 ->
                values.path(sort) + " " + not() + "in " + scope.parameter(dice.some(0, 4, () -> values.argument(sort)));
            case 5 ->
                sort == Sort.TRUTH || sort == Sort.GENRE
                        ? like(depth)
                        : values.value(sort, depth) + " " + not() + "between " + values.operand(sort, 0) + " and "
                                + values.operand(sort, 0);
            case 6 -> like(depth);
            case 7 -> ofCollection();
            case 8 -> ofEntity();
            case 9 -> ofType();
            default -> values.value(sort, depth) + relop(sort) + values.operand(sort, depth);
        };
    }

    /** Returns a condition that relates an entity to those before it. */
    String relating(Scope.Entity entity, List<Scope.Entity> earlier) {
        Scope.Entity other = dice.among(earlier);
        List<String> links = new ArrayList<>(links(entity, other));
        links.addAll(links(other, entity));
        if (!links.isEmpty() && !dice.oneIn(3)) {
            return dice.among(links);
        }
        Sort sort = dice.among(entity.shape().values().keySet().stream()
                .filter(other.shape().values()::containsKey)
                .toList());
        return entity.path() + "." + dice.among(entity.shape().values().get(sort))
                + (dice.oneIn(3) ? relop(sort) : " = ") + other.path() + "."
                + dice.among(other.shape().values().get(sort));
    }

    String relop(Sort sort) {
        return sort == Sort.TRUTH || sort == Sort.GENRE
                ? dice.of(" = ", " <> ")
                : dice.of(" = ", " <> ", " != ", " < ", " <= ", " > ", " >= ");
    }

    private static List<String> links(Scope.Entity owner, Scope.Entity target) {
        List<String> links = new ArrayList<>();
        owner.shape().toOne().forEach((link, type) -> {
            if (type.equals(target.shape().name())) {
                // Hibernate can compare the wrong columns of an inverse to one.
                if (owner.shape().type() != Store.Profile.class) {
                    links.add(owner.path() + "." + link + " = " + target.path());
                }
                links.add(target.path() + ".id = " + owner.path() + "." + link + ".id");
            }
        });
        owner.shape().toMany().forEach((link, type) -> {
            if (type.equals(target.shape().name())) {
                links.add(target.path() + " member of " + owner.path() + "." + link);
            }
        });
        return links;
    }

    private String not() {
        return dice.maybe(3, "not ");
    }

    private String like(int depth) {
        String pattern = dice.of("a%", "%a", "%b%", "_", "a_", "A%", "%", "a!%", "a!_%", "ab");
        return values.value(Sort.TEXT, depth) + " " + not() + dice.of("like ", "like ", "ilike ")
                + (dice.oneIn(3) ? scope.parameter(pattern) : "'" + pattern + "'")
                + (pattern.contains("!") ? " escape '!'" : "");
    }

    private String ofCollection() {
        Scope.Entity owner = dice.among(scope.entities);
        if (!owner.shape().elements().isEmpty() && dice.oneIn(2)) {
            Map.Entry<String, Sort> elements =
                    dice.among(List.copyOf(owner.shape().elements().entrySet()));
            return (dice.oneIn(2)
                            ? values.path(elements.getValue())
                            : scope.parameter(values.argument(elements.getValue())))
                    + " " + not() + "member of " + owner.path() + "." + elements.getKey();
        } else if (!owner.shape().toMany().isEmpty() && dice.oneIn(2)) {
            Map.Entry<String, String> link =
                    dice.among(List.copyOf(owner.shape().toMany().entrySet()));
            return key(Shape.named(link.getValue())) + " " + not() + "member of " + owner.path() + "." + link.getKey();
        }
        String collection = values.collection();
        return collection == null ? like(0) : collection + " is " + not() + "empty";
    }

    private String ofEntity() {
        Scope.Entity entity = dice.among(scope.entities);
        entity = entity.shape().toOne().isEmpty() || dice.oneIn(3) ? entity : values.across(entity);
        if (dice.oneIn(2) || entity.shape().type().getSuperclass() == Store.Track.class) {
            return entity.path() + " is " + not() + "null";
        }
        return entity.path() + dice.of(" = ", " <> ") + key(entity.shape());
    }

    private String ofType() {
        List<Scope.Entity> tracks = scope.entities.stream()
                .filter(each -> each.shape().type() == Store.Track.class)
                .toList();
        if (tracks.isEmpty()) {
            return ofEntity();
        }
        String type = "type(" + dice.among(tracks).path() + ")";
        return type
                + (dice.oneIn(2)
                        ? dice.of(" = ", " <> ") + dice.of("Track", "Song", "Speech")
                        : " " + not() + "in (Song, " + dice.of("Track", "Speech") + ")");
    }

    private String key(Shape shape) {
        return scope.parameter(new Question.Key(shape.type(), 1 + dice.below(5)));
    }

    private String subquery() {
        Sort sort = dice.among(List.of(Sort.WHOLE, Sort.WHOLE, Sort.TEXT));
        RandomQuery query = new RandomQuery(dice, scope);
        return switch (dice.below(6)) {
            case 0, 1 -> not() + "exists (select " + dice.of("1", query.root().path()) + query.source() + ")";
            case 2 ->
                values.value(sort, 1) + " " + not() + "in (select " + dice.maybe(4, "distinct ")
                        + query.values().value(sort, 1) + query.source() + ")";
            case 3 ->
                values.path(sort) + relop(sort) + dice.of("all", "any", "some") + " (select "
                        + query.values().value(sort, 1) + query.source() + ")";
            case 4 -> {
                String key = query.values().path(sort);
                yield values.path(sort) + " in (select " + key + query.source() + " group by " + key
                        + " having count(*) > 1)";
            }
            default -> values.path(sort) + relop(sort) + "(select " + query.aggregate(sort) + query.source() + ")";
        };
    }
}
