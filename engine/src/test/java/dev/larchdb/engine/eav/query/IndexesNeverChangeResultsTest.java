package dev.larchdb.engine.eav.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.query.RandomWorld.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries get the same answers with indexes, without, with so little memory that nearly everything spills, and from a plain filter. It runs in Turkish. */
class IndexesNeverChangeResultsTest {
    private static final Locale ORIGINAL = Locale.getDefault();
    private static final int QUERIES_PER_SEED = 400;
    private static final int SPILL_EVERY = Integer.getInteger("larch.spill-every", 4);
    private static final Comparator<Object> NULLS_FIRST = Comparator.nullsFirst(PlainFilter::compare);
    private static final Comparator<List<Object>> BY_VALUES = (a, b) -> IntStream.range(0, a.size())
            .map(i -> NULLS_FIRST.compare(a.get(i), b.get(i)))
            .filter(order -> order != 0)
            .findFirst()
            .orElse(0);

    @BeforeAll
    static void speakTurkish() {
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    }

    @AfterAll
    static void restoreTheLocale() {
        Locale.setDefault(ORIGINAL);
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("larch.seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void allAgree(long seed) {
        Random random = new Random(seed);
        RandomWorld world = new RandomWorld(random, seed % 3 == 2 ? 25 : 160);
        RandomQueries queries = new RandomQueries(random);
        try (LarchDatabase indexed = world.store(seed % 2 == 0 ? 1 : 0.5, LarchOptions.inMemory());
                LarchDatabase bare = world.store(0, LarchOptions.inMemory());
                LarchDatabase cramped = world.store(
                        seed % 2 == 0 ? 0.5 : 1,
                        LarchOptions.inMemory().queryMemory(seed % 3 == 2 ? 1 << 10 : 8 << 10));
                Snapshot withIndexes = indexed.snapshot();
                Snapshot without = bare.snapshot();
                Snapshot spilling = cramped.snapshot()) {
            for (int i = 0; i < QUERIES_PER_SEED; i++) {
                check(
                        world,
                        queries,
                        random,
                        i % SPILL_EVERY == 0 ? List.of(withIndexes, without, spilling) : List.of(withIndexes, without));
            }
        }
    }

    private static void check(RandomWorld world, RandomQueries queries, Random random, List<Snapshot> snapshots) {
        String type = queries.any(List.of("Thing", "Thing", "Thing", "Thing", "Thing", "Gadget", "Maker", "Label"));
        String root = type.equals("Gadget") ? "Thing" : type;
        Criteria criteria = queries.criteria(root, 2);
        List<Order> orders = queries.orders(root);
        Comparator<Node> order = PlainFilter.comparator(orders);
        List<Node> all = world.nodes.stream()
                .filter(node -> node.type.equals(type) || (type.equals("Thing") && node.type.equals("Gadget")))
                .toList();
        List<Node> matches = all.stream()
                .filter(node -> PlainFilter.matches(criteria, node))
                .sorted(order)
                .toList();
        int skip = random.nextInt(matches.size() + 2);
        int limit = queries.any(List.of(1, 2, 5, 40));
        Node start = queries.any(all);
        List<Node> behind =
                matches.stream().filter(node -> order.compare(node, start) > 0).toList();

        Query query = Query.from(type).where(criteria).orderBy(orders);
        Query resumed = query.after(position(start, orders));
        for (Snapshot snapshot : snapshots) {
            expect(query, snapshot, matches.stream());
            expect(query.limit(limit), snapshot, matches.stream().limit(limit));
            expect(
                    query.skip(skip).limit(limit),
                    snapshot,
                    matches.stream().skip(skip).limit(limit));
            expect(resumed, snapshot, behind.stream());
            expect(
                    resumed.skip(1).limit(limit),
                    snapshot,
                    behind.stream().skip(1).limit(limit));
            Supplier<String> plan = () -> query.explain(snapshot);
            assertThat(query.count(snapshot)).as(plan).isEqualTo(matches.size());
            assertThat(query.exists(snapshot)).as(plan).isEqualTo(!matches.isEmpty());
        }
        if (snapshots.size() < 3) {
            return;
        }
        List<String> paths = Stream.generate(() -> queries.path(root))
                .limit(1 + random.nextInt(2))
                .toList();
        if (paths.stream().noneMatch(PlainFilter::isMany)) {
            Set<List<Object>> seen = new TreeSet<>(BY_VALUES);
            List<Node> firsts = matches.stream()
                    .filter(node -> seen.add(keys(node, paths).get(0)))
                    .toList();
            for (Snapshot snapshot : snapshots) {
                expect(
                        query.distinctBy(paths).skip(1),
                        snapshot,
                        firsts.stream().skip(1));
                expect(resumed.distinctBy(paths), snapshot, firsts.stream().filter(behind::contains));
            }
        }
        checkGroups(query, paths, queries.path(root), matches, snapshots);
    }

    private static void checkGroups(
            Query query, List<String> paths, String measured, List<Node> matches, List<Snapshot> snapshots) {
        Map<List<Object>, List<Object>> members = new TreeMap<>(BY_VALUES);
        for (Node node : matches) {
            for (List<Object> keys : keys(node, paths)) {
                members.computeIfAbsent(keys, unused -> new ArrayList<>())
                        .addAll(PlainFilter.values(node, measured).toList());
            }
        }
        List<List<Object>> expected = new ArrayList<>();
        members.forEach((keys, values) -> expected.add(joined(
                keys,
                Arrays.asList(
                        values.size(),
                        values.stream().min(PlainFilter::compare).orElse(null),
                        values.stream().max(PlainFilter::compare).orElse(null)))));
        List<Aggregate> figures = List.of(Aggregate.count(measured), Aggregate.min(measured), Aggregate.max(measured));
        for (Snapshot snapshot : snapshots) {
            assertThat(query.aggregate(snapshot, paths, figures))
                    .as(() -> query + " by " + paths + " of " + measured)
                    .map(group -> joined(group.keys(), group.values()))
                    .usingElementComparator(BY_VALUES)
                    .isEqualTo(expected);
        }
    }

    /** Returns each combination of an entity's distinct values at the paths. */
    private static List<List<Object>> keys(Node node, List<String> paths) {
        List<List<Object>> combinations = List.of(List.of());
        for (String path : paths) {
            Set<Object> values = new TreeSet<>(NULLS_FIRST);
            PlainFilter.values(node, path).forEach(values::add);
            if (values.isEmpty()) {
                values.add(null);
            }
            combinations = combinations.stream()
                    .flatMap(start -> values.stream().map(value -> joined(start, Collections.singletonList(value))))
                    .toList();
        }
        return combinations;
    }

    private static List<Object> joined(List<Object> first, List<Object> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static List<Object> position(Node node, List<Order> orders) {
        List<Object> position = new ArrayList<>();
        orders.forEach(order -> position.add(PlainFilter.value(node, order.path())));
        position.add(node.id);
        return position;
    }

    private static void expect(Query query, Snapshot snapshot, Stream<Node> expected) {
        assertThat(query.ids(snapshot))
                .as(() -> query.explain(snapshot))
                .isEqualTo(expected.map(node -> node.id).toList());
    }
}
