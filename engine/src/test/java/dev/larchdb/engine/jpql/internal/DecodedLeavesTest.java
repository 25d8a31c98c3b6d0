package dev.larchdb.engine.jpql.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Entity;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.item.ItemSpace;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Queries that read decoded leaves agree with plain Java over entities that are loaded one by one, while the entities
 * change. Values are missing, long enough for chunks, and of all sizes, so rows straddle leaves in every way.
 */
class DecodedLeavesTest {
    private static final int ROUNDS = Integer.getInteger("larch.rounds", 2);
    private static final int OWNERS = 300;
    private static final int THINGS = 1200;
    private static final List<String> COLUMNS = List.of("id", "label", "note", "count", "price", "size.width", "owner");

    /** The rare ones have the Kelvin sign and a dotted capital I, whose lower cases are ASCII, and bytes that are escaped. */
    private static final List<String> LABELS = List.of("Label", "MARK", "mark", "\u212A", "\u0130", "\0\1");

    enum Ids {
        DENSE(Scalar.LONG, n -> n),
        SCATTERED(Scalar.LONG, n -> n % 2 == 0 ? n * 0x9E3779B97F4A7C15L : n * n),
        INTS(Scalar.INT, n -> (int) (3 * n - 700)),
        TEXTS(Scalar.STRING, n -> "key " + n),
        UUIDS(Scalar.UUID, n -> new UUID(n * 0x9E3779B97F4A7C15L, n));

        final Scalar type;

        @SuppressWarnings("ImmutableEnumChecker")
        final LongFunction<Object> of;

        Ids(Scalar type, LongFunction<Object> of) {
            this.type = type;
            this.of = of;
        }
    }

    private Random random = new Random();
    private Ids ids = Ids.DENSE;

    @ParameterizedTest
    @CsvSource({"DENSE, false", "DENSE, true", "SCATTERED, false", "INTS, true", "TEXTS, false", "UUIDS, true"})
    void queriesAgreeWithPlainJavaInSnapshotsAndAmongATransactionsOwnEdits(Ids kind, boolean cramped) {
        ids = kind;
        random = new Random(Long.getLong("larch.seed", 0) * 100 + kind.name().length() + (cramped ? 50 : 0));
        LarchOptions options = LarchOptions.inMemory();
        try (LarchDatabase db = open(cramped ? options.cacheSize(96 << 10).queryMemory(64 << 10) : options)) {
            for (int round = 0; round < ROUNDS; round++) {
                try (Snapshot earlier = db.snapshot();
                        Transaction tx = db.begin()) {
                    edit(tx, 40);
                    check(tx);
                    edit(tx, 40);
                    check(tx);
                    tx.commit();
                    check(earlier);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "TEXTS"})
    void aScanSeesWhatItsTransactionWritesAheadOfIt(Ids kind) {
        ids = kind;
        random = new Random(7);
        try (LarchDatabase db = open(LarchOptions.inMemory());
                Transaction tx = db.begin();
                Feed<Object[]> rows = CompiledStatement.inStoredNames("select t.id, t.price from Thing t", Keys.of(tx))
                        .select(Keys.of(tx), new Invocation(name -> null))) {
            Iterator<Entity> entities = Entities.of(tx).all("Thing").iterator();
            Object last = null;
            for (boolean more = true; more; edit(tx, random.nextInt(2))) {
                Query ahead =
                        last == null ? Query.from("Thing") : Query.from("Thing").after(List.of(last));
                Object next = ahead.limit(1).ids(tx).stream().findFirst().orElse(null);
                Object[] row = rows.next();
                more = next != null;
                assertThat(row)
                        .isEqualTo(
                                more
                                        ? new Object[] {
                                            next, load(tx, "Thing", next).get("price")
                                        }
                                        : null);
                assertThat(entities.hasNext() ? entities.next().id() : null).isEqualTo(next);
                last = next;
            }
        }
    }

    @Test
    void threadsThatDecodeDifferentColumnsOfChangingLeavesEachSeeWholeCommits() {
        try (LarchDatabase db = Store.open(2000, LarchOptions.inMemory().cacheSize(256 << 10))) {
            List<CompletableFuture<Void>> readers = Stream.of(
                            "select sum(t.plays) from Track t",
                            "select sum(t.plays), sum(t.price) from Track t where t.name like '%1%' or t.seconds > 0",
                            "select sum(t.plays), max(a.title) from Album a join a.tracks t")
                    .map(query -> {
                        List<Object> first = db.read(snapshot -> Store.select(snapshot, query));
                        Runnable again = () -> IntStream.range(0, 60)
                                .forEach(i -> assertThat(
                                                db.<List<Object>>read(snapshot -> Store.select(snapshot, query)))
                                        .isEqualTo(first));
                        return CompletableFuture.runAsync(again, task -> new Thread(task).start());
                    })
                    .toList();
            Random tracks = new Random(1);
            while (!readers.stream().allMatch(CompletableFuture::isDone)) {
                db.write(tx -> {
                    for (int change : new int[] {5, -5}) {
                        long id = 1L + tracks.nextInt(2000);
                        Entities.of(tx)
                                .patch(
                                        "Track",
                                        id,
                                        Map.of(
                                                "plays",
                                                (int) load(tx, "Track", id).get("plays") + change));
                    }
                });
            }
            readers.forEach(CompletableFuture::join);
        }
    }

    @Test
    void aSubqueryThatAsksForRandomNumbersRunsForEachRow() {
        try (LarchDatabase db = Store.open(200, LarchOptions.inMemory());
                Snapshot snapshot = db.snapshot()) {
            String draws = "select (select max(random()) from Track u where u.album = t.album) from Track t";

            assertThat(Store.select(snapshot, draws)).hasSize(200).doesNotHaveDuplicates();
        }
    }

    @Test
    void aMutableValueIsNeverHandedOutTwice() {
        try (LarchDatabase db = open(LarchOptions.inMemory());
                Snapshot snapshot = db.snapshot()) {
            Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            for (int i = 0; i < 2; i++) {
                Query.from("Thing").select(snapshot, List.of("size", "photo", "owner.photo")).stream()
                        .flatMap(List::stream)
                        .filter(Objects::nonNull)
                        .forEach(value -> assertThat(seen.add(value)).isTrue());
            }
            assertThat(seen).hasSizeGreaterThan(2 * THINGS);
        }
    }

    @Test
    void aWidenedAttributeAndItsPastShareLeavesAndKeepTheirTypes() {
        try (LarchDatabase db = Store.open(500, LarchOptions.inMemory());
                Snapshot before = db.snapshot()) {
            String query = "select max(t.plays + 0), max(t.plays) from Track t";
            assertThat(Store.select(before, query)).containsExactly(List.of(499, 499));

            db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Track").with("plays", Scalar.LONG)));

            assertThat(db.<List<Object>>read(now -> Store.select(now, query))).containsExactly(List.of(499L, 499L));
            assertThat(Store.select(before, query)).containsExactly(List.of(499, 499));
        }
    }

    @Test
    void decodedColumnsCountAgainstTheCache() {
        String query = "select sum(length(t.name)), sum(t.price), sum(t.plays) from Track t";
        try (LarchDatabase roomy = Store.open(3000, LarchOptions.inMemory());
                LarchDatabase small = Store.open(3000, LarchOptions.inMemory().cacheSize(128 << 10))) {
            long before = roomy.statistics().cacheBytes();
            List<Object> answer = roomy.read(snapshot -> Store.select(snapshot, query));
            assertThat(roomy.statistics().cacheBytes() - before).isGreaterThan(3000 * 60);

            small.checkpoint();
            assertThat(small.<List<Object>>read(snapshot -> Store.select(snapshot, query)))
                    .isEqualTo(answer);
            assertThat(small.statistics().cacheBytes()).isLessThanOrEqualTo(128 << 10);
        }
    }

    @Test
    void aColumnOfATableThatOutgrowsTheCacheIsScannedAgainWithoutItsLeaves() {
        try (LarchDatabase db = Store.open(6000, LarchOptions.inMemory().cacheSize(256 << 10))) {
            db.checkpoint();
            long[] misses = new long[4];
            for (int i = 0; i < misses.length; i++) {
                long before = db.statistics().cacheMisses();
                db.read(snapshot -> Store.select(snapshot, "select sum(t.plays) from Track t"));
                misses[i] = db.statistics().cacheMisses() - before;
            }
            assertThat(misses[0]).isGreaterThan(64);
            assertThat(misses[3]).isLessThan(misses[0] / 10);
        }
    }

    private LarchDatabase open(LarchOptions options) {
        LarchDatabase db = LarchDatabase.open(options);
        db.write(tx -> {
            Schema.of(tx)
                    .define(
                            EntityDefinition.of("Owner")
                                    .withId("id", ids.type)
                                    .with("note", Scalar.STRING)
                                    .with("name", Scalar.STRING)
                                    .with("photo", Scalar.BYTES),
                            EntityDefinition.of("Thing")
                                    .withId("id", ids.type)
                                    .with("label", Scalar.STRING)
                                    .with("note", Scalar.STRING)
                                    .with("count", Scalar.LONG)
                                    .with("photo", Scalar.BYTES)
                                    .with("price", Scalar.DECIMAL)
                                    .with("size", new ValueType.Embedded(Map.of("width", Scalar.SHORT)))
                                    .with("fans", Link.toSet("Owner"))
                                    .with("owner", Link.toOne("Owner").withInverse("things")),
                            EntityDefinition.of("Tool").withParent("Thing").with("weight", Scalar.INT));
            Entities entities = Entities.of(tx);
            LongStream.range(0, OWNERS).forEach(n -> entities.insert("Owner", owner(n)));
            LongStream.range(0, THINGS).forEach(n -> saveThing(entities, n));
        });
        return db;
    }

    private void edit(Transaction tx, int changes) {
        Entities entities = Entities.of(tx);
        for (int i = 0; i < changes; i++) {
            long n = random.nextInt(THINGS + 100);
            switch (random.nextInt(4)) {
                case 0 -> entities.delete("Thing", ids.of.apply(n));
                case 1 -> entities.save("Owner", owner(n % OWNERS));
                default -> saveThing(entities, n);
            }
        }
    }

    private Map<String, Object> owner(long n) {
        Map<String, Object> values = new HashMap<>(Map.of("id", ids.of.apply(n)));
        maybe(values, "note", note());
        values.put("photo", new byte[1]);
        maybe(values, "name", "Name " + random.nextInt(100));
        return values;
    }

    private void saveThing(Entities entities, long n) {
        Map<String, Object> values = new HashMap<>(Map.of("id", ids.of.apply(n)));
        boolean tool = n % 3 == 0;
        if (random.nextInt(20) > 0) {
            maybe(
                    values,
                    "label",
                    LABELS.get(random.nextInt(random.nextInt(30) == 0 ? LABELS.size() : 3)) + " " + random.nextInt(40));
            maybe(values, "note", note());
            maybe(values, "count", random.nextBoolean() ? random.nextLong() : random.nextInt(100));
            maybe(values, "photo", new byte[random.nextInt(9)]);
            maybe(
                    values,
                    "price",
                    new BigDecimal(
                            BigInteger.valueOf(random.nextLong() >> random.nextInt(64)), random.nextInt(24) - 3));
            maybe(values, "size", Map.of("width", (short) random.nextInt(9)));
            // One owner has so many things that its inverse fills leaves.
            maybe(values, "owner", ids.of.apply(random.nextBoolean() ? 7 : random.nextInt(OWNERS)));
            if (tool) {
                maybe(values, "weight", random.nextInt());
            }
        }
        Object id = entities.save(tool ? "Tool" : "Thing", values);
        entities.setLinks(
                "Thing",
                id,
                "fans",
                random.longs(random.nextInt(3), 0, OWNERS).mapToObj(ids.of).toList());
    }

    private String note() {
        return "n"
                .repeat(
                        random.nextInt(12) > 0
                                ? random.nextInt(30)
                                : random.nextInt(random.nextBoolean() ? 1100 : 9000));
    }

    private void maybe(Map<String, Object> values, String name, Object value) {
        if (random.nextInt(5) > 0) {
            values.put(name, value);
        }
    }

    private static void check(ItemSpace space) {
        Entities entities = Entities.of(space);
        List<Entity> things = entities.all("Thing").toList();
        List<Entity> tools = entities.all("Tool").toList();
        List<Entity> owners = entities.all("Owner").toList();
        Function<Entity, Object> ownersName = thing -> thing.get("owner") == null
                ? null
                : load(space, "Owner", thing.get("owner")).get("name");

        assertThat(Query.from("Thing").select(space, COLUMNS)).isEqualTo(map(things, DecodedLeavesTest::columns));
        assertThat(Query.from("Tool").select(space, COLUMNS)).isEqualTo(map(tools, DecodedLeavesTest::columns));
        assertThat(Query.from("Thing").where(Criteria.where("price").isNull()).ids(space))
                .isEqualTo(things.stream()
                        .filter(thing -> thing.get("price") == null)
                        .map(Entity::id)
                        .toList());
        checkFilters(space, things);
        checkGroups(space, "Thing", "label", things, thing -> thing.get("label"));
        checkGroups(space, "Tool", "owner.name", tools, ownersName);
        checkGroups(space, "Thing", "owner.name", things, ownersName);

        assertThat(Store.select(
                        space,
                        "select treat(t as Tool).weight, o.note from Thing t left join t.owner o where type(t) = Tool"))
                .isEqualTo(map(
                        tools,
                        tool -> Arrays.asList(
                                tool.get("weight"),
                                tool.get("owner") == null
                                        ? null
                                        : load(space, "Owner", tool.get("owner"))
                                                .get("note"))));
        assertThat(Store.select(space, "select count(f) from Thing t left join t.fans f group by t"))
                .isEqualTo(map(things, thing -> entities.countLinks("Thing", thing.id(), "fans")));
        Map<Object, List<Entity>> owned = things.stream()
                .filter(thing -> thing.get("owner") != null)
                .collect(Collectors.groupingBy(thing -> thing.get("owner")));
        assertThat(
                        Store.select(
                                space,
                                "select o.name, count(distinct t.label), sum(t.price) from Owner o left join o.things t group by o"))
                .isEqualTo(map(owners, owner -> {
                    List<Entity> own = owned.getOrDefault(owner.id(), List.of());
                    return Arrays.asList(
                            owner.get("name"), values(own, "label").distinct().count(), sum(own, "price"));
                }));
        assertThat(Store.select(
                        space, "select o.id from Owner o where not exists (select 1 from Thing t where t.owner = o)"))
                .isEqualTo(owners.stream()
                        .map(Entity::id)
                        .filter(id -> !owned.containsKey(id))
                        .toList());
        Map<Object, BigDecimal> sums = new HashMap<>();
        owned.forEach((owner, own) -> sums.put(owner, sum(own, "price")));
        assertThat(Store.select(
                        space, "select (select sum(u.price) from Thing u where u.owner = t.owner) from Thing t"))
                .isEqualTo(map(things, thing -> sums.get(thing.get("owner"))));
    }

    private static void checkFilters(ItemSpace space, List<Entity> things) {
        Map<String, Predicate<Entity>> filters = Map.of(
                "t.label like '%el 1%' and t.count < 50",
                thing ->
                        text(thing, "label").contains("el 1") && thing.get("count") instanceof Long count && count < 50,
                "t.count in (3, 70) and t.price > 0",
                thing -> thing.get("count") instanceof Long count
                        && (count == 3 || count == 70)
                        && thing.get("price") instanceof BigDecimal price
                        && price.signum() > 0,
                "t.label = 'Label 2'",
                thing -> text(thing, "label").equals("Label 2"),
                "t.note like '%nnnnnnnnnnnnnnnnnnnnnnnn_%'",
                thing -> text(thing, "note").length() > 24,
                "t.label like '%\u212A %'",
                thing -> text(thing, "label").contains("\u212A "),
                "lower(t.label) like '%k 3%'",
                thing -> text(thing, "label").toLowerCase(Locale.ROOT).contains("k 3"),
                "lower(t.label) like 'i_ 1%'",
                thing -> text(thing, "label").startsWith("\u0130 1"));
        filters.forEach(
                (condition, test) -> assertThat(Store.select(space, "select t.id from Thing t where " + condition))
                        .as(condition)
                        .isEqualTo(things.stream().filter(test).map(Entity::id).toList()));
    }

    private static String text(Entity thing, String name) {
        return Objects.toString(thing.get(name), "");
    }

    private static void checkGroups(
            ItemSpace space, String type, String path, List<Entity> all, Function<Entity, Object> key) {
        Map<String, List<Entity>> members = new TreeMap<>(Comparator.nullsFirst(Comparator.naturalOrder()));
        all.forEach(each -> members.computeIfAbsent((String) key.apply(each), unused -> new ArrayList<>())
                .add(each));
        List<Group> expected = new ArrayList<>();
        members.forEach((name, own) -> expected.add(new Group(
                Collections.singletonList(name),
                Arrays.asList((long) own.size(), sum(own, "count"), sum(own, "price")))));
        List<Aggregate> figures = List.of(Aggregate.count(), Aggregate.sum("count"), Aggregate.sum("price"));
        assertThat(Query.from(type).aggregate(space, List.of(path), figures)).isEqualTo(expected);
    }

    private static List<Object> columns(Entity thing) {
        Object width = thing.get("size") instanceof Map<?, ?> size ? size.get("width") : null;
        return Arrays.asList(
                thing.id(),
                thing.get("label"),
                thing.get("note"),
                thing.get("count"),
                thing.get("price"),
                width,
                thing.get("owner"));
    }

    private static BigDecimal sum(List<Entity> all, String name) {
        List<BigDecimal> numbers =
                values(all, name).map(value -> new BigDecimal(value.toString())).toList();
        return numbers.isEmpty() ? null : numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static Stream<Object> values(List<Entity> all, String name) {
        return all.stream().map(each -> each.get(name)).filter(Objects::nonNull);
    }

    private static List<Object> map(List<Entity> all, Function<Entity, Object> function) {
        return all.stream().map(function).toList();
    }

    private static Entity load(ItemSpace space, String type, Object id) {
        return Entities.of(space).load(type, id).orElseThrow();
    }
}
