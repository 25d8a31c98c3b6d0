package dev.larchdb.engine.eav.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.query.RandomWorld.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries get the same answers with indexes, without, and from a plain filter. It runs in Turkish. */
class IndexesNeverChangeResultsTest {
    private static final Locale ORIGINAL = Locale.getDefault();
    private static final int QUERIES_PER_SEED = 400;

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
    void allThreeAgree(long seed) {
        Random random = new Random(seed);
        RandomWorld world = new RandomWorld(random, seed % 3 == 2 ? 25 : 160);
        RandomQueries queries = new RandomQueries(random);
        try (LarchDatabase indexed = world.store(seed % 2 == 0 ? 1 : 0.5);
                LarchDatabase bare = world.store(0);
                Snapshot withIndexes = indexed.snapshot();
                Snapshot without = bare.snapshot()) {
            for (int i = 0; i < QUERIES_PER_SEED; i++) {
                check(world, queries, random, List.of(withIndexes, without));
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
