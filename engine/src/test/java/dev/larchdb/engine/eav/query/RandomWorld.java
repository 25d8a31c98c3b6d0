package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Random linked entities with awkward values, as plain objects that can also be stored. */
final class RandomWorld {
    private static final String LONG_TEXT = "xxxxxxxxxx.".repeat(190);
    private static final String NEAR_LIMIT = LONG_TEXT.substring(0, 253);

    static final List<Object> TEXTS = List.of(
            "",
            "a",
            "A",
            "ab",
            "aB",
            "a%",
            "a_b",
            "a\\",
            "b",
            "\0",
            "a\1",
            "i",
            "I",
            "İ",
            "ı",
            "title",
            "TITLE",
            "ß",
            "\uD83D\uDE00",
            "\uD83D\uDE00a",
            "\uD83D",
            "\uD83D\uE000",
            "\uFFFD",
            "\uD801\uDC00",
            "\uD801\uDC28",
            LONG_TEXT,
            LONG_TEXT + "a",
            LONG_TEXT + "A",
            LONG_TEXT + "b",
            LONG_TEXT + "c",
            NEAR_LIMIT,
            NEAR_LIMIT + "x",
            NEAR_LIMIT + "xx",
            NEAR_LIMIT + "yx",
            NEAR_LIMIT + "xxx");
    static final List<Object> WHOLES = List.of(
            0L, 1L, -1L, 2L, 1L << 53, (1L << 53) + 1, (1L << 53) + 2, 1L << 62, Long.MAX_VALUE, Long.MIN_VALUE);
    static final List<Object> SMALLS = List.of(0, 1, 2, -3, Integer.MAX_VALUE);
    static final List<Object> REALS = List.of(
            0.0,
            -0.0,
            0.1,
            1.0,
            -1.5,
            2.5,
            0x1p53,
            0x1p62,
            0x1p63,
            1e300,
            Double.MIN_VALUE,
            Double.NaN,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY);
    static final List<Object> SINGLES = List.of(0f, -0f, 0.1f, 1f, 2.5f, 16777216f, Float.NaN);
    static final List<Object> DECIMALS = Stream.of(
                    "0",
                    "0.00",
                    "1",
                    "1.0",
                    "1.000",
                    "0.1",
                    "0.10",
                    "-1.5",
                    "-1.50",
                    "-1.55",
                    "-0.001",
                    "2.5",
                    "1E+2",
                    "100",
                    "9007199254740993",
                    "-1E+400",
                    "0." + "3".repeat(600),
                    "0." + "3".repeat(600) + "1")
            .<Object>map(BigDecimal::new)
            .toList();
    static final List<Object> BIGS =
            List.of(BigInteger.ZERO, BigInteger.TWO, BigInteger.ONE.negate(), BigInteger.TEN.pow(30));
    static final List<Object> MOMENTS = Stream.of(
                    "2020-01-01T12:00Z", "2020-01-01T13:00+01:00", "2020-01-01T12:30+02:00")
            .<Object>map(OffsetDateTime::parse)
            .toList();
    static final List<Object> SIZES = List.of("SMALL", "LARGE", "MEDIUM");
    static final List<Object> LABEL_IDS = List.of("", "a", "A", "b", "\uD83D\uDE00", "\uFFFD");

    /** An entity with its values, its links and their inverses, by name. */
    static final class Node {
        final String type;
        final Object id;
        final Map<String, Object> values = new HashMap<>();
        final Map<String, Object> stored = new HashMap<>();

        Node(String type, Object id) {
            this.type = type;
            this.id = id;
            set("id", id);
        }

        Node set(String name, Object value) {
            values.put(name, value);
            stored.put(name, value instanceof Node target ? target.id : value);
            return this;
        }

        @SuppressWarnings("unchecked")
        List<Node> many(String name) {
            return (List<Node>) values.computeIfAbsent(name, unused -> new ArrayList<Node>());
        }
    }

    final List<Node> nodes = new ArrayList<>();
    private final Random random;

    RandomWorld(Random random, int things) {
        this.random = random;
        List<Node> makers = new ArrayList<>();
        for (long id = 0; id < 7; id++) {
            Node maker = new Node("Maker", id).set("text", maybe(TEXTS)).set("small", maybe(SMALLS));
            link(maker, "boss", id == 0 ? null : maybe(makers), "staff");
            makers.add(maker);
        }
        List<Node> labels = LABEL_IDS.stream()
                .map(id -> new Node("Label", id).set("text", maybe(TEXTS)))
                .toList();
        nodes.addAll(makers);
        nodes.addAll(labels);
        for (int i = 0; i < things; i++) {
            Node thing = thing(3L * i - 20);
            link(thing, "maker", maybe(makers), "things");
            for (Node label : labels) {
                if (random.nextInt(4) == 0) {
                    thing.many("labels").add(label);
                    label.many("things").add(thing);
                }
            }
            nodes.add(thing);
            Node maker = makers.get(random.nextInt(makers.size()));
            if (maker.id.hashCode() > 1 && maker.values.putIfAbsent("logo", thing) == null) {
                thing.values.put("logoOf", maker);
            }
        }
        for (Node label : labels) {
            Node holder = maybe(makers.subList(0, 3));
            if (holder != null) {
                holder.many("badges").add(0, label);
                label.values.put("holder", holder);
            }
        }
    }

    /** Stores the entities under about the given share of all the indexes there could be. */
    LarchDatabase store(double indexed, LarchOptions options) {
        ValueType place = new ValueType.Embedded(Map.of("text", Scalar.STRING, "small", Scalar.INT));
        EntityDefinition thing = EntityDefinition.of("Thing")
                .with("text", Scalar.STRING)
                .with("whole", Scalar.LONG)
                .with("small", Scalar.INT)
                .with("real", Scalar.DOUBLE)
                .with("single", Scalar.FLOAT)
                .with("decimal", Scalar.DECIMAL)
                .with("big", Scalar.BIG_INTEGER)
                .with("moment", Scalar.OFFSET_DATE_TIME)
                .with("flag", Scalar.BOOLEAN)
                .with("size", new ValueType.EnumOf(List.of("SMALL", "LARGE", "MEDIUM")))
                .with("row", Scalar.INT)
                .with("seat", Scalar.INT)
                .with("tags", new ValueType.ListOf(Scalar.STRING))
                .with("place", place)
                .with("stops", new ValueType.ListOf(place))
                .with("maker", Link.toOne("Maker").withInverse("things"))
                .with("labels", Link.toSet("Label").withInverse("things"));
        EntityDefinition maker = EntityDefinition.of("Maker")
                .with("text", Scalar.STRING)
                .with("small", Scalar.INT)
                .with("boss", Link.toOne("Maker").withInverse("staff"))
                .with("logo", Link.toOne("Thing").withInverse("logoOf").asExclusive())
                .with("badges", Link.toList("Label").withInverse("holder").asExclusive());
        EntityDefinition label =
                EntityDefinition.of("Label").withId("id", Scalar.STRING).with("text", Scalar.STRING);
        List<EntityDefinition> definitions = List.of(
                indexed(
                        thing,
                        indexed,
                        "text",
                        "~text",
                        "whole",
                        "small",
                        "real",
                        "single",
                        "decimal",
                        "big",
                        "moment",
                        "flag",
                        "size",
                        "~size",
                        "tags",
                        "~tags",
                        "place.text",
                        "stops.small",
                        "stops.text,stops.small",
                        "flag,text",
                        "small,decimal,text",
                        "text,small",
                        "~size,text",
                        "maker,small",
                        "tags,small",
                        "small,tags",
                        "flag,id",
                        "!row,seat"),
                indexed(EntityDefinition.of("Gadget").withParent("Thing"), indexed, "whole,flag"),
                indexed(maker, indexed, "text", "small"),
                indexed(label, indexed, "~text"));
        LarchDatabase database = LarchDatabase.open(options);
        database.write(tx -> {
            Schema.of(tx).define(definitions.toArray(EntityDefinition[]::new));
            Entities entities = Entities.of(tx);
            for (Node node : nodes) {
                entities.insert(node.type, node.stored);
            }
            for (Node node : nodes) {
                if (node.values.get("logo") instanceof Node logo) {
                    entities.link(node.type, node.id, "logo", logo.id);
                }
                node.many("badges").forEach(target -> entities.link(node.type, node.id, "badges", target.id));
                node.many("labels").forEach(target -> entities.link(node.type, node.id, "labels", target.id));
            }
        });
        return database;
    }

    private EntityDefinition indexed(EntityDefinition plain, double share, String... indexes) {
        EntityDefinition definition = plain;
        for (String text : indexes) {
            IndexDefinition index =
                    IndexDefinition.on(text.replaceAll("[~!]", "").split(",", -1));
            if (random.nextDouble() < share) {
                definition = definition.withIndex(
                        text.startsWith("~") ? index.ignoringCase() : text.startsWith("!") ? index.asUnique() : index);
            }
        }
        return definition;
    }

    private Node thing(long id) {
        boolean seated = random.nextInt(3) == 0;
        return new Node(random.nextInt(4) == 0 ? "Gadget" : "Thing", id)
                .set("text", maybe(TEXTS))
                .set("whole", maybe(WHOLES))
                .set("small", maybe(SMALLS))
                .set("real", maybe(REALS))
                .set("single", maybe(SINGLES))
                .set("decimal", maybe(DECIMALS))
                .set("big", maybe(BIGS))
                .set("moment", maybe(MOMENTS))
                .set("flag", maybe(List.of(true, false)))
                .set("size", maybe(SIZES))
                .set("row", seated ? Integer.valueOf(1) : maybe(List.of(1, 2)))
                .set("seat", seated ? Integer.valueOf((int) id) : null)
                .set(
                        "tags",
                        maybe(List.of(
                                List.of(), Arrays.asList(maybe(TEXTS)), Arrays.asList(maybe(TEXTS), "a", "A", "a"))))
                .set("place", maybe(List.of(place())))
                .set("stops", maybe(List.of(List.of(), List.of(place()), List.of(place(), place()))));
    }

    private Map<String, Object> place() {
        Map<String, Object> place = new HashMap<>();
        place.put("text", maybe(TEXTS));
        place.put("small", maybe(SMALLS));
        return place;
    }

    private static void link(Node owner, String name, Node target, String inverse) {
        owner.set(name, target);
        if (target != null) {
            target.many(inverse).add(owner);
        }
    }

    private <T> T maybe(List<T> values) {
        return random.nextInt(6) == 0 ? null : values.get(random.nextInt(values.size()));
    }
}
