package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.query.Update;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.AccessType;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** A container says more than its elements. That is kept where the class makes such a container, and else refused. */
@SuppressWarnings({"DistinctVarargsChecker", "IdentityHashMapUsage", "serial"})
class ContainerStateTest extends WithTemplate {
    record Job(String name, int rank) {}

    record Release(int major, String label) implements Comparable<Release> {
        @Override
        public int compareTo(Release other) {
            return Integer.compare(major, other.major);
        }
    }

    static class Scores {
        final SortedSet<Integer> best = new TreeSet<>(Comparator.reverseOrder());
    }

    @Entity
    static class Sorted {
        @Id
        Long id;

        @Version
        Long version;

        PriorityQueue<Job> jobs = new PriorityQueue<>(Comparator.comparing(Job::rank));
        SortedSet<Job> byName = new TreeSet<>(Comparator.comparing(Job::name));
        SortedMap<String, Integer> counts = new TreeMap<>(Comparator.nullsFirst(Comparator.<String>naturalOrder()));
        SortedSet<Release> releases = new TreeSet<>(Comparator.comparing(Release::label));
        Map<String, Integer> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Map<String, Integer> guarded = Collections.synchronizedMap(new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
        List<Scores> scores = List.of(new Scores());
    }

    private static Sorted filled() {
        Sorted sorted = new Sorted();
        sorted.jobs.addAll(List.of(new Job("a", 3), new Job("b", 2), new Job("c", 1), new Job("d", 1)));
        sorted.byName.addAll(sorted.jobs);
        sorted.counts.put(null, 1);
        sorted.counts.put("a", 2);
        sorted.releases.addAll(List.of(new Release(1, "a"), new Release(1, "b")));
        sorted.headers.put("Accept", 1);
        sorted.guarded.put("Accept", 1);
        sorted.scores.get(0).best.addAll(List.of(1, 3));
        return sorted;
    }

    @Test
    void anInitializersComparatorIsKept() {
        Sorted saved = template.save(filled());

        Sorted loaded = reload(saved);
        loaded.jobs.add(new Job("first", 0));
        loaded.scores.get(0).best.add(2);

        assertThat(loaded.jobs).hasSize(5).first().isEqualTo(new Job("first", 0));
        assertThat(loaded.byName).containsExactlyElementsOf(saved.byName);
        assertThat(loaded.counts).isEqualTo(saved.counts);
        assertThat(loaded.releases).containsExactlyElementsOf(saved.releases);
        assertThat(loaded.headers.get("accept")).isOne();
        assertThat(loaded.guarded.get("accept")).isOne();
        assertThat(loaded.scores.get(0).best).containsExactly(3, 2, 1);
    }

    @Test
    void savingWhatWasLoadedChangesNothing() {
        Sorted saved = template.save(filled());

        assertThat(template.save(reload(saved)).version).isZero();
    }

    record Releases(SortedSet<Release> releases) {}

    @Test
    void projectionsAndUpdatesUseTheInitializerToo() {
        Sorted saved = template.save(filled());
        saved.releases.add(new Release(1, "c"));

        template.query(Sorted.class).update(Update.set("releases", saved.releases));

        assertThat(template.query(Sorted.class)
                        .as(Releases.class)
                        .one()
                        .orElseThrow()
                        .releases())
                .containsExactlyElementsOf(saved.releases);
    }

    @Test
    void aPlainContainerInPlaceOfTheInitializersKeepsItsOwnElementsAndOrder() {
        Sorted sorted = new Sorted();
        sorted.headers = new LinkedHashMap<>();
        List.of("b", "a", "A").forEach(key -> sorted.headers.put(key, 1));
        sorted.releases = new TreeSet<>(List.of(new Release(1, "z"), new Release(2, "a")));

        Sorted loaded = reload(template.save(sorted));

        assertThat(loaded.headers).containsExactlyEntriesOf(sorted.headers);
        assertThat(loaded.releases).containsExactlyElementsOf(sorted.releases);
    }

    private static final Properties DEFAULTS = new Properties();

    static {
        DEFAULTS.setProperty("colour", "red");
    }

    @Entity
    static class Special {
        @Id
        Long id;

        Map<String, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
        Map<String, Integer> lastTwo = new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
                return size() > 2;
            }
        };
        Map<String, Integer> anyCase = new LinkedCaseInsensitiveMap<>();
        Map<String, Integer> concurrent = new ConcurrentHashMap<>();
        Map<String, Integer> weak = new WeakHashMap<>();
        Set<Job> identities = Collections.newSetFromMap(new IdentityHashMap<>());
        BlockingQueue<String> bounded = new ArrayBlockingQueue<>(3);
        Queue<String> limited = new LinkedBlockingQueue<>(2);
        List<String> listeners = new CopyOnWriteArrayList<>();
        Collection<String> roles = new HashSet<>();
        Properties settings = new Properties(DEFAULTS);
    }

    @Test
    void anInitializersClassAndStateAreKept() {
        Special special = new Special();
        for (var map : List.of(special.recent, special.lastTwo, special.anyCase, special.concurrent, special.weak)) {
            map.put("a", 1);
            map.put("b", 2);
        }
        special.identities.addAll(List.of(new Job("a", 1), new Job("a", 1)));
        List.of(special.bounded, special.limited, special.listeners, special.roles)
                .forEach(each -> each.add("a"));

        Special loaded = reload(template.save(special));

        assertThat(loaded.recent.get("a")).isOne();
        assertThat(loaded.recent.keySet()).containsExactly("b", "a");
        loaded.lastTwo.put("c", 3);
        assertThat(loaded.lastTwo.keySet()).containsExactly("b", "c");
        assertThat(loaded.anyCase.get("A")).isOne();
        assertThat(loaded.concurrent).isInstanceOf(ConcurrentHashMap.class).isEqualTo(special.concurrent);
        assertThat(loaded.weak).isNotInstanceOf(WeakHashMap.class).isEqualTo(special.weak);
        assertThat(loaded.identities).hasSize(2);
        assertThat(loaded.bounded.remainingCapacity()).isEqualTo(2);
        assertThat(List.of(loaded.limited.offer("b"), loaded.limited.offer("c")))
                .containsExactly(true, false);
        assertThat(loaded.listeners).isInstanceOf(CopyOnWriteArrayList.class).containsExactly("a");
        assertThat(loaded.roles).isEqualTo(Set.of("a"));
        assertThat(loaded.settings.getProperty("colour")).isEqualTo("red");
    }

    @Entity
    static class Sharing {
        static final SortedSet<String> TREE = new TreeSet<>(Comparator.reverseOrder());
        static final Queue<String> QUEUE = new LinkedBlockingQueue<>();

        @Id
        Long id;

        SortedSet<String> tree = TREE;
        Queue<String> queue = QUEUE;
        Set<String> frozen = Collections.unmodifiableSet(new LinkedHashSet<>());
        SortedSet<String> seeded = new TreeSet<>(Set.of("seed"));
    }

    @Test
    void anInitializersOwnContentsNeitherChangeNorComeBack() {
        Sharing sharing = new Sharing();
        sharing.tree = new TreeSet<>(Comparator.reverseOrder());
        sharing.tree.addAll(List.of("a", "b"));
        sharing.queue = new LinkedBlockingQueue<>(List.of("a"));
        sharing.seeded.clear();

        Sharing loaded = reload(template.save(sharing));

        assertThat(loaded.tree).containsExactly("b", "a");
        assertThat(loaded.queue).containsExactly("a");
        assertThat(loaded.frozen.add("a")).isTrue();
        assertThat(loaded.seeded).isEmpty();
        assertThat(Sharing.TREE).isEmpty();
        assertThat(Sharing.QUEUE).isEmpty();
    }

    @Entity
    record Ranking(@Id Long id, SortedSet<Integer> points) {
        Ranking {
            SortedSet<Integer> descending = new TreeSet<>(Comparator.reverseOrder());
            descending.addAll(points);
            points = descending;
        }
    }

    @Entity
    public static class Copying {
        @Id
        Long id;

        @AccessType(AccessType.Type.PROPERTY)
        private final Queue<String> waiting = new LinkedBlockingQueue<>(5);

        public Queue<String> getWaiting() {
            return waiting;
        }

        public void setWaiting(Queue<String> given) {
            waiting.clear();
            waiting.addAll(given);
        }
    }

    @Test
    void aConstructorOrASetterMayRestoreTheStateItself() {
        Copying copying = new Copying();
        copying.waiting.add("a");

        assertThat(reload(template.save(new Ranking(null, new TreeSet<>(Set.of(1, 2)))))
                        .points())
                .containsExactly(2, 1);
        assertThat(reload(template.save(copying)).waiting).containsExactly("a");
    }

    @Entity
    static class Shelf {
        @Id
        Long id;

        @Link(owned = true)
        List<Box> boxes = new ArrayList<>();

        transient int made;
    }

    @Entity
    static class Box {
        @Id
        Long id;

        @Inverse("boxes")
        final Shelf shelf;

        final String name;
        final Queue<Job> jobs = new PriorityQueue<>(Comparator.comparing(Job::rank));
        final SortedSet<String> labels = new TreeSet<>(Comparator.reverseOrder());

        Box(Shelf shelf, String name) {
            this.shelf = shelf;
            this.name = Objects.requireNonNull(name);
            shelf.made++;
        }
    }

    @Test
    void aConstructorWithArgumentsKeepsItsInitializersAndTouchesNoLinkedEntityOnSave() {
        Shelf shelf = new Shelf();
        Box box = new Box(shelf, "a");
        box.labels.addAll(List.of("a", "b"));
        shelf.boxes.add(box);

        template.save(shelf);

        assertThat(shelf.made).isOne();
        assertThat(reload(box).labels).containsExactly("b", "a");
    }

    static class Tags extends ArrayList<String> {
        String author;
    }

    static class Key {
        String name = "same";
    }

    @Entity
    static class Bare {
        @Id
        Long id;

        SortedSet<String> sorted;
        SortedSet<Release> releases;
        PriorityQueue<Job> jobs;
        Queue<Job> queue;
        Set<String> set;
        Collection<String> collection;
        Map<String, Integer> map;
        Map<Key, Integer> byKey;
        List<SortedSet<String>> nested;
        List<String> list;
        Tags tags;
        Properties settings;
        Object anything;
    }

    private static <C extends Collection<E>, E> C with(C container, Collection<E> elements) {
        container.addAll(elements);
        return container;
    }

    private static Map<String, Integer> withKeys(Map<String, Integer> map, String... keys) {
        List.of(keys).forEach(key -> map.put(String.valueOf(key.toCharArray()), 1));
        return map;
    }

    private void assertRefused(String property, String loss, Consumer<Bare> change) {
        Bare bare = new Bare();
        change.accept(bare);
        assertThatThrownBy(() -> template.save(bare))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Bare." + property, loss);
        assertThat(template.count(Bare.class)).isZero();
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMapOrASetThatReadsBackEqualIsSavedWithOneWarningOfWhatItForgets(CapturedOutput output) {
        for (int i = 0; i < 2; i++) {
            Bare bare = new Bare();
            bare.map = withKeys(new LinkedCaseInsensitiveMap<>(), "Accept");
            bare.anything = List.of(bare.map);
            Words words = new Words();
            words.plain = with(new TreeSet<>(Comparator.reverseOrder()), List.of("a", "b"));
            words.anyCase.add("a");

            assertThat(reload(template.save(bare)).map).isEqualTo(bare.map);
            assertThat(reload(template.save(words)).plain).containsExactly("b", "a");
        }
        assertThat(output.getAll())
                .containsOnlyOnce("Bare.map holds")
                .containsOnlyOnce("Bare.anything holds")
                .containsOnlyOnce("Words.plain holds")
                .doesNotContain("Words.anyCase");
    }

    @Test
    void whatWouldBeLostIsRefused() {
        SortedSet<String> reversed = with(new TreeSet<>(Comparator.reverseOrder()), List.of("a", "b"));
        Tags tags = new Tags();
        tags.author = "Ann";
        List<Release> alike = List.of(new Release(1, "a"), new Release(1, "b"));

        assertRefused("sorted", "order", bare -> bare.sorted = reversed);
        assertRefused("nested", "order", bare -> bare.nested = List.of(reversed));
        assertRefused(
                "releases",
                "elements",
                bare -> bare.releases = with(new TreeSet<>(Comparator.comparing(Release::label)), alike));
        assertRefused(
                "jobs",
                "elements",
                bare -> bare.jobs =
                        with(new PriorityQueue<>(Comparator.comparing(Job::rank)), List.of(new Job("a", 1))));
        assertRefused("queue", "capacity", bare -> bare.queue = new ArrayBlockingQueue<>(3));
        assertRefused("collection", "Set", bare -> bare.collection = Set.of("a"));
        assertRefused("map", "keys", bare -> bare.map = withKeys(new IdentityHashMap<>(), "a", "a"));
        assertRefused("byKey", "keys", bare -> bare.byKey = Map.of(new Key(), 1, new Key(), 2));
        assertRefused("list", "author", bare -> bare.list = tags);
        assertRefused("tags", "author", bare -> bare.tags = tags);
        assertRefused("settings", "defaults", bare -> bare.settings = new Properties(DEFAULTS));
        assertRefused("anything", "author", bare -> bare.anything = Map.of("tags", tags));
        assertRefused("anything", "defaults", bare -> bare.anything = new Properties(DEFAULTS));
        assertRefused("anything", "keys", bare -> bare.anything = withKeys(new IdentityHashMap<>(), "a", "a"));
    }

    @Test
    void whatLosesNothingIsAccepted() {
        Bare bare = new Bare();
        bare.sorted = with(new TreeSet<>(String::compareTo), List.of("a", "bb"));
        bare.set = with(new TreeSet<>(Comparator.reverseOrder()), List.of("a", "b"));
        bare.queue = with(
                new PriorityQueue<>(Comparator.comparing(Job::rank)),
                List.of(new Job("c", 3), new Job("b", 2), new Job("a", 1)));
        bare.map = Collections.unmodifiableMap(withKeys(new HashMap<>(), "a", "A"));
        bare.tags = with(new Tags(), List.of("a"));
        bare.list = bare.tags;
        bare.settings = DEFAULTS;
        bare.anything = new TreeMap<>(Map.of("a", List.of(1)));

        Bare loaded = reload(template.save(bare));

        assertThat(loaded.sorted).containsExactly("a", "bb");
        assertThat(loaded.set).containsExactly("b", "a");
        assertThat(loaded.queue).extracting(Job::name).containsExactly("a", "b", "c");
        assertThat(List.of(loaded.map, loaded.tags, loaded.list, loaded.settings, loaded.anything))
                .isEqualTo(List.of(bare.map, bare.tags, bare.list, bare.settings, bare.anything));
    }

    @Entity(name = "Bare")
    record Listed(@Id Long id, List<Release> releases) {}

    @Test
    void storedElementsThatTheContainerWouldDropAreReported() {
        Release release = new Release(1, "a");
        start(Listed.class)
                .saveAll(List.of(
                        new Listed(1L, List.of(release, release)),
                        new Listed(2L, List.of(release, new Release(1, "b")))));

        assertThat(template.findById(Bare.class, 1L).orElseThrow().releases).containsExactly(release);
        assertThatThrownBy(() -> template.findById(Bare.class, 2L))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Bare.releases", "comparator");
    }

    @Entity
    static class Uninitialized {
        @Id
        Long id;

        SortedSet<Job> jobs;
    }

    @Test
    void aContainerThatNothingCouldMakeFailsAtStartUp() {
        assertThatThrownBy(() -> start(Uninitialized.class)).hasMessageContainingAll("Uninitialized.jobs", "initializ");
    }

    @Entity
    static class Words {
        @Id
        Long id;

        Set<String> plain = new HashSet<>();
        Set<String> anyCase = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        SortedSet<String> reversed = new TreeSet<>(Comparator.reverseOrder());
    }

    @Test
    void anySetInAnyPropertyReadsBackInItsOrderOrIsRefused() {
        List<Supplier<SortedSet<String>>> kinds = List.of(
                TreeSet::new,
                () -> new TreeSet<>(Comparator.reverseOrder()),
                () -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER),
                () -> new TreeSet<>(Comparator.comparing(String::length)));
        List<String> words = List.of("a", "A", "b", "B", "ab", "Ba", "10", "9");
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 400; round++) {
            SortedSet<String> set = kinds.get(random.nextInt(kinds.size())).get();
            random.ints(random.nextInt(5), 0, words.size()).forEach(word -> set.add(words.get(word)));
            Words saved = new Words();
            switch (round % 3) {
                case 0 -> saved.plain = set;
                case 1 -> saved.anyCase = set;
                default -> saved.reversed = set;
            }
            try {
                template.save(saved);
            } catch (MappingException refused) {
                assertThat(set.comparator()).isNotNull();
                continue;
            }
            accepted++;
            Words loaded = reload(saved);
            assertThat(List.copyOf(List.of(loaded.plain, loaded.anyCase, loaded.reversed)
                            .get(round % 3)))
                    .isEqualTo(List.copyOf(set));
        }
        assertThat(accepted).isGreaterThan(250);
    }
}
