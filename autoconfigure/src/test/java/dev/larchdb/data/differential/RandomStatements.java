package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Shape.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes whole random statements on the {@link Store}. */
record RandomStatements(Dice dice) {
    Question select() {
        Scope scope = new Scope();
        RandomQuery query = new RandomQuery(dice, scope, List.of());
        return switch (dice.below(12)) {
            case 0, 1, 2 -> entities(query, scope);
            case 3 -> fetching(query, scope);
            case 4 ->
                new Question(
                        "select "
                                + String.join(
                                        ", ",
                                        dice.some(
                                                1,
                                                3,
                                                () -> query.aggregate(
                                                        query.values().sort()))) + query.source(),
                        scope.arguments,
                        true);
            case 5, 6 -> groups(query, scope);
            case 7 -> combined(query, scope);
            default -> tuples(query, scope);
        };
    }

    /** Returns an update, or a delete that no link stands in the way of. */
    Question change() {
        Scope scope = new Scope();
        Scope.Entity entity = scope.declare(Shape.named(dice.of("Sale", "Sale", "Track", "Song", "Album", "Artist")));
        RandomConditions conditions = new RandomConditions(dice, scope);
        scope.stays = any -> true;
        String target = entity.shape().name() + " " + entity.path();
        String start = entity.shape().type() == Store.Sale.class && dice.oneIn(2)
                ? "delete from " + target
                : "update " + target + " set " + assignments(entity, conditions.values(), scope);
        scope.stays = any -> false;
        return new Question(start + " where " + conditions.condition(1), scope.arguments, true);
    }

    /** Returns the statements that show all that a change can have touched. */
    static List<Question> contents() {
        return Stream.of("Sale", "Track", "Song", "Album", "Artist")
                .map(Shape::named)
                .map(shape -> {
                    Stream<String> paths = Stream.concat(
                            shape.values().values().stream().flatMap(List::stream),
                            shape.toOne().keySet().stream().map(link -> link + ".id"));
                    return new Question(
                            "select " + paths.map(path -> "x." + path).collect(Collectors.joining(", ")) + " from "
                                    + shape.name() + " x");
                })
                .toList();
    }

    private String assignments(Scope.Entity entity, RandomExpressions values, Scope scope) {
        Map<String, String> assignments = new TreeMap<>();
        while (assignments.isEmpty() || dice.oneIn(3)) {
            Sort sort = values.sort();
            String path = dice.among(entity.shape().values().get(sort));
            if (dice.oneIn(5)) {
                Scope.Entity link = values.across(entity);
                if (link.shape().type() != Store.Profile.class && !assignments.containsKey(link.path())) {
                    assignments.put(
                            link.path(),
                            dice.oneIn(3)
                                    ? "null"
                                    : scope.parameter(
                                            new Question.Key(link.shape().type(), 1 + dice.below(5))));
                }
            } else if (!path.equals("id") && !assignments.containsKey(entity.path() + "." + path)) {
                // A column would round a longer fraction, and a null zip could leave an address without any part.
                String value = path.equals("address.zip")
                        ? "3"
                        : path.startsWith("address")
                                ? values.literal(sort)
                                : dice.oneIn(8)
                                        ? "null"
                                        : dice.oneIn(3)
                                                ? scope.parameter(values.argument(sort))
                                                : values.value(sort, sort == Sort.FRACTION ? 0 : 1);
                assignments.put(entity.path() + "." + path, value);
            }
        }
        return assignments.entrySet().stream()
                .map(each -> each.getKey() + " = " + each.getValue())
                .collect(Collectors.joining(", "));
    }

    private Question entities(RandomQuery query, Scope scope) {
        String entity =
                dice.oneIn(3) ? query.values().entity().path() : query.root().path();
        boolean distinct = dice.oneIn(3);
        String text = "select " + (distinct ? "distinct " : "") + entity + query.source();
        if (dice.oneIn(3)) {
            return new Question(text, scope.arguments, false);
        }
        List<String> keys = distinct
                ? new ArrayList<>(List.of(entity + ".name"))
                : dice.some(0, 2, () -> query.values().value(query.values().sort(), dice.below(2)));
        if (!keys.isEmpty() && dice.oneIn(4)) {
            return new Question(text + order(keys), scope.arguments, false);
        }
        keys.add(entity + ".id");
        return new Question(text + order(keys) + limits(), scope.arguments, true);
    }

    private Question fetching(RandomQuery query, Scope scope) {
        query.fetch();
        String root = query.root().path();
        boolean ordered = dice.oneIn(2);
        return new Question(
                "select " + dice.maybe(2, "distinct ") + root + query.source()
                        + (ordered ? order(List.of(root + ".name", root + ".id")) : ""),
                scope.arguments,
                ordered);
    }

    private Question tuples(RandomQuery query, Scope scope) {
        List<String> items =
                dice.some(1, 3, () -> query.values().value(query.values().sort(), 2));
        if (dice.oneIn(8)) {
            RandomQuery inner = new RandomQuery(dice, scope);
            items.add("(select " + inner.aggregate(Sort.WHOLE) + inner.source() + ")");
        }
        if (dice.oneIn(8)) {
            return new Question(
                    "select new " + Store.Pair.class.getName() + "(" + items.get(0) + ", " + items.get(items.size() - 1)
                            + ")" + query.source(),
                    scope.arguments,
                    false);
        } else if (dice.oneIn(6)) {
            items.add(query.values().entity().path());
            return new Question(
                    "select " + dice.maybe(3, "distinct ") + String.join(", ", items) + query.source(),
                    scope.arguments,
                    false);
        }
        return finish("select " + dice.maybe(3, "distinct ") + named(items) + query.source(), items.size(), scope);
    }

    private Question groups(RandomQuery query, Scope scope) {
        List<String> keys =
                dice.some(1, 2, () -> query.values().path(query.values().sort()));
        List<String> items = new ArrayList<>(keys);
        if (dice.oneIn(5)) {
            keys = List.of(query.root().path());
            items = new ArrayList<>(List.of(query.root().path() + ".id"));
        } else if (dice.oneIn(4)) {
            items.set(0, query.values().value(Sort.TEXT, 0).transform(text -> "lower(" + text + ")"));
            keys.set(0, dice.of("v0", items.get(0)));
        }
        items.addAll(dice.some(1, 2, () -> query.aggregate(query.values().sort())));
        String having =
                dice.oneIn(3) ? " having " + query.aggregate(Sort.WHOLE) + dice.of(" > 0", " <> 1", " <= 2") : "";
        return finish(
                "select " + named(items) + query.source() + " group by " + String.join(", ", keys) + having,
                items.size(),
                scope);
    }

    private Question combined(RandomQuery query, Scope scope) {
        String attribute = dice.of(".name", ".id");
        StringBuilder text =
                new StringBuilder("select " + dice.among(scope.entities).path() + attribute + query.source());
        for (int more = dice.oneIn(4) ? 2 : 1; more > 0; more--) {
            Scope own = new Scope(scope);
            RandomQuery next = new RandomQuery(dice, own, List.of());
            text.append(dice.of(" union ", " union all ", " intersect ", " except ") + "select "
                    + dice.among(own.entities).path() + attribute + next.source());
            if (more > 1) {
                text.insert(0, '(').append(')');
            }
        }
        return new Question(text.toString(), scope.arguments, false);
    }

    /** Adds no order, one by the first result, or one by all of them, perhaps with limits. */
    private Question finish(String text, int width, Scope scope) {
        List<String> names = IntStream.range(0, width).mapToObj(i -> "v" + i).toList();
        return switch (dice.below(4)) {
            case 0 -> new Question(text, scope.arguments, false);
            case 1 -> new Question(text + order(names.subList(0, 1)), scope.arguments, width == 1);
            default -> new Question(text + order(names) + limits(), scope.arguments, true);
        };
    }

    private static String named(List<String> items) {
        return IntStream.range(0, items.size())
                .mapToObj(i -> items.get(i) + " as v" + i)
                .collect(Collectors.joining(", "));
    }

    private String order(List<String> keys) {
        return keys.stream()
                .map(key -> key + dice.of("", " asc", " desc") + dice.of("", "", " nulls first", " nulls last"))
                .collect(Collectors.joining(", ", " order by ", ""));
    }

    private String limits() {
        // With an offset alone, Hibernate forgets "distinct".
        return dice.maybe(2, " limit " + (1 + dice.below(6)) + dice.maybe(3, " offset " + dice.below(4)));
    }
}
