package dev.larchdb.engine.eav.query;

import static dev.larchdb.engine.eav.query.RandomWorld.BIGS;
import static dev.larchdb.engine.eav.query.RandomWorld.DECIMALS;
import static dev.larchdb.engine.eav.query.RandomWorld.LABEL_IDS;
import static dev.larchdb.engine.eav.query.RandomWorld.MOMENTS;
import static dev.larchdb.engine.eav.query.RandomWorld.REALS;
import static dev.larchdb.engine.eav.query.RandomWorld.SINGLES;
import static dev.larchdb.engine.eav.query.RandomWorld.SMALLS;
import static dev.larchdb.engine.eav.query.RandomWorld.TEXTS;
import static dev.larchdb.engine.eav.query.RandomWorld.WHOLES;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Random criteria and orders over a {@link RandomWorld}. */
final class RandomQueries {
    private static final List<Object> NUMBERS = Stream.of(WHOLES, SMALLS, REALS, SINGLES, DECIMALS, BIGS)
            .flatMap(List::stream)
            .toList();
    private static final List<Object> PATTERNS = List.of(
            "%",
            "_",
            "a%",
            "A_",
            "%a",
            "%x_",
            "a\\%",
            "a\\_b",
            "x%b",
            "_\\",
            "\uD83D%",
            "%\uDE00%",
            "t%L_",
            "",
            "xxxxxxxxxx.".repeat(30) + "%");
    private static final Map<String, List<String>> PATHS = Map.of(
            "Thing",
            List.of(
                    "id",
                    "text",
                    "text",
                    "text",
                    "whole",
                    "small",
                    "small",
                    "real",
                    "single",
                    "decimal",
                    "big",
                    "moment",
                    "flag",
                    "flag",
                    "size",
                    "row",
                    "seat",
                    "tags",
                    "place.text",
                    "stops.text",
                    "stops.small",
                    "maker",
                    "maker.id",
                    "maker.text",
                    "maker.boss.small",
                    "maker.staff.text",
                    "labels",
                    "labels.id",
                    "labels.text",
                    "logoOf",
                    "logoOf.small"),
            "Maker",
            List.of(
                    "id",
                    "text",
                    "small",
                    "boss",
                    "boss.text",
                    "staff",
                    "things",
                    "things.small",
                    "things.tags",
                    "things.labels",
                    "logo.text",
                    "badges",
                    "badges.text"),
            "Label",
            List.of("id", "text", "things", "things.decimal", "things.maker.text", "holder", "holder.text"));
    private static final Map<String, List<List<String>>> LINKS = Map.of(
            "Thing", List.of(List.of("maker", "Maker"), List.of("labels", "Label"), List.of("maker.boss", "Maker")),
            "Maker", List.of(List.of("things", "Thing")),
            "Label", List.of(List.of("things", "Thing"), List.of("holder", "Maker")));
    private static final List<String> INDEX_ORDERS =
            List.of("flag,text", "small,decimal,text", "text,small", "size,text", "maker,small", "row,seat", "flag,id");
    private static final Set<Operator> FOR_TEXT =
            Set.of(Operator.LIKE, Operator.NOT_LIKE, Operator.STARTING_WITH, Operator.ENDING_WITH, Operator.MATCHING);
    private static final Set<Operator> FOR_TEXT_OR_COLLECTIONS =
            Set.of(Operator.IS_EMPTY, Operator.IS_NOT_EMPTY, Operator.CONTAINING, Operator.NOT_CONTAINING);

    private final Random random;

    RandomQueries(Random random) {
        this.random = random;
    }

    Criteria criteria(String type, int depth) {
        List<String> link = any(LINKS.get(type));
        return switch (depth == 0 ? 0 : random.nextInt(12)) {
            case 0, 1, 2, 3 -> condition(type, any(PATHS.get(type)));
            case 4, 5 -> criteria(type, depth - 1).and(criteria(type, depth - 1));
            case 6 -> criteria(type, depth - 1).or(criteria(type, depth - 1));
            case 7 -> criteria(type, depth - 1).negate();
            case 8 -> Criteria.where(link.get(0)).some(criteria(link.get(1), depth - 1));
            case 9 -> {
                String path = any(PATHS.get(type));
                yield condition(type, path).and(condition(type, path));
            }
            case 10 -> type.equals("Thing") ? onCompositeIndex() : Criteria.none();
            default -> Criteria.all();
        };
    }

    List<Order> orders(String type) {
        List<String> paths = new ArrayList<>();
        if (type.equals("Thing") && random.nextInt(3) == 0) {
            List<String> columns = List.of(any(INDEX_ORDERS).split(",", -1));
            paths.addAll(columns.subList(random.nextInt(3) == 0 ? 1 : 0, columns.size()));
        } else {
            List<String> single = PATHS.get(type).stream()
                    .filter(path -> !PlainFilter.isMany(path))
                    .toList();
            for (int i = random.nextInt(3); i > 0; i--) {
                paths.add(any(single));
            }
        }
        boolean descending = random.nextBoolean();
        boolean fold = random.nextInt(4) == 0;
        return paths.stream()
                .map(path -> {
                    boolean down = descending != (random.nextInt(6) == 0);
                    return new Order(path, down, down == (random.nextInt(5) == 0), fold);
                })
                .toList();
    }

    String path(String type) {
        return any(PATHS.get(type));
    }

    <T> T any(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }

    private Criteria onCompositeIndex() {
        List<String> columns = List.of(any(List.of(
                        "flag,text",
                        "small,decimal",
                        "text,small",
                        "maker,small",
                        "row,seat",
                        "tags,small",
                        "small,tags",
                        "stops.text,stops.small",
                        "size,text"))
                .split(",", -1));
        Criteria first = condition("Thing", columns.get(0), any(List.of(Operator.EQUAL, Operator.EQUAL, Operator.IN)));
        return random.nextBoolean() ? first : first.and(condition("Thing", columns.get(1)));
    }

    private Criteria condition(String type, String path) {
        boolean text = isText(type, path);
        List<Operator> operators = new ArrayList<>(List.of(Operator.EQUAL, Operator.EQUAL, Operator.IN));
        for (Operator operator : Operator.values()) {
            boolean fits = FOR_TEXT_OR_COLLECTIONS.contains(operator)
                    ? text || PlainFilter.MANY.contains(last(path))
                    : text || !FOR_TEXT.contains(operator);
            if (fits) {
                operators.add(operator);
            }
        }
        return condition(type, path, any(operators));
    }

    private Criteria condition(String type, String path, Operator operator) {
        int count = switch (operator) {
            case IS_NULL, IS_NOT_NULL, IS_EMPTY, IS_NOT_EMPTY -> 0;
            case BETWEEN -> 2;
            case IN, NOT_IN -> random.nextInt(5);
            default -> 1;
        };
        List<Object> pool = switch (operator) {
            case LIKE, NOT_LIKE -> PATTERNS;
            case MATCHING -> List.of("a.*", "[a-t]+", ".");
            default -> pool(type, path);
        };
        List<Object> arguments = new ArrayList<>();
        while (arguments.size() < count) {
            arguments.add(random.nextInt(15) == 0 ? null : any(pool));
        }
        return new Criteria.Condition(path, operator, arguments, isText(type, path) && random.nextInt(3) == 0);
    }

    private List<Object> pool(String type, String path) {
        if (isLabelId(type, path)) {
            return random.nextInt(5) == 0 ? TEXTS : LABEL_IDS;
        }
        List<Object> own = switch (last(path)) {
            case "text", "tags" -> TEXTS;
            case "size" -> List.of("SMALL", "small", "LARGE", "M", "HUGE");
            case "flag" -> List.of(true, false);
            case "moment" -> MOMENTS;
            case "whole" -> WHOLES;
            case "real" -> REALS;
            case "decimal" -> DECIMALS;
            case "id", "things", "seat" -> List.of(1L, 4L, 7, -20L, 100L);
            default -> SMALLS;
        };
        return own.get(0) instanceof Number && random.nextBoolean() ? NUMBERS : own;
    }

    private static boolean isText(String type, String path) {
        return Set.of("text", "tags", "size").contains(last(path)) || isLabelId(type, path);
    }

    private static boolean isLabelId(String type, String path) {
        return path.endsWith("labels")
                || path.equals("badges")
                || path.equals("labels.id")
                || (type.equals("Label") && path.equals("id"));
    }

    private static String last(String path) {
        return path.substring(path.lastIndexOf('.') + 1);
    }
}
