package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.jpa.OnBothProviders;
import dev.larchdb.jpa.Provider;
import dev.larchdb.jpa.context.Depot.Crate;
import dev.larchdb.jpa.context.Depot.Node;
import dev.larchdb.jpa.context.Depot.Radio;
import dev.larchdb.jpa.context.Depot.Road;
import dev.larchdb.jpa.context.Depot.Tool;
import dev.larchdb.jpa.context.Depot.Van;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanUtils;

/** Runs the same random transactions on both providers. {@code -Dlarch.rounds} sets how many databases it goes through. */
class RandomOperationsTest {
    private static final List<Class<? extends Node>> TYPES =
            List.of(Van.class, Crate.class, Tool.class, Road.class, Radio.class);
    private static final int TRANSACTIONS = 30;

    @Test
    void storedStateAndExceptionsAgreeAfterEachCommit() {
        Map<String, Integer> outcomes = new TreeMap<>();
        List<String> disagreements = new ArrayList<>();
        try (Provider.Unit hibernate = Provider.HIBERNATE.open(Provider.nestedIn(Depot.class));
                Provider.Unit larch = Provider.LARCH.open(Provider.nestedIn(Depot.class))) {
            for (int round = 0; round < Integer.getInteger("larch.rounds", 20); round++) {
                Run expected = new Run(hibernate.factory());
                Run actual = new Run(larch.factory());
                for (int step = 0; step < TRANSACTIONS; step++) {
                    List<String> before = actual.stored;
                    String outcome = expected.transaction(round, step);
                    String own = actual.transaction(round, step);
                    if (!own.equals(outcome) || !actual.stored.equals(expected.stored)) {
                        disagreements.add("round " + round + ": " + expected.log + "\n  Hibernate " + outcome + " "
                                + expected.failure + " " + without(expected.stored, actual.stored) + "\n  Larch " + own
                                + " " + actual.failure + " " + without(actual.stored, expected.stored) + "\n  before "
                                + before.stream()
                                        .filter(each -> expected.log.stream()
                                                .anyMatch(line ->
                                                        each.contains(line.substring(line.lastIndexOf(' ') + 1))))
                                        .toList());
                        break;
                    }
                    outcomes.merge(outcome, 1, Integer::sum);
                }
            }
        }
        assertThat(disagreements)
                .withFailMessage(() -> String.join("\n", disagreements))
                .isEmpty();
        assertThat(outcomes).containsKeys("committed", "violation", "IllegalStateException", "OptimisticLockException");
    }

    private static List<String> without(List<String> all, List<String> others) {
        return all.stream().filter(each -> !others.contains(each)).toList();
    }

    /** One provider's way through a round. All its choices follow from the seed, and from which entities are stored. */
    private static final class Run {
        private final EntityManagerFactory factory;
        private final List<String> log = new ArrayList<>();
        private final Map<Class<?>, List<Integer>> ids = new HashMap<>();
        private List<String> stored = List.of();

        /** The entities as the last two transactions left them, with their collections loaded. */
        private List<Node> latest = List.of();

        private List<Node> older = List.of();
        private Throwable failure;
        private EntityManager em;
        private Random random;
        private int nextId;

        Run(EntityManagerFactory factory) {
            this.factory = factory;
            factory.getSchemaManager().truncate();
        }

        String transaction(int round, int step) {
            random = new Random(1000L * round + step);
            random.nextInt();
            nextId = 100 * step;
            log.clear();
            failure = catchThrowable(() -> factory.runInTransaction(manager -> {
                em = manager;
                for (int i = 1 + random.nextInt(4); i > 0; i--) {
                    operate();
                }
                em.flush();
            }));
            readAll();
            return failure == null
                    ? "committed"
                    : OnBothProviders.isViolation(failure)
                            ? "violation"
                            : failure.getClass().getSimpleName();
        }

        private void operate() {
            switch (random.nextInt(19)) {
                case 0, 1 -> em.persist(note("persist", create(pick(List.of(Van.class, Road.class, Tool.class)))));
                case 2 ->
                    change(
                            any(pick(TYPES)),
                            "text",
                            node -> node.text = pick(Arrays.asList("a", "b", "c", null, "d", "long")));
                case 3, 4 ->
                    change(any(Van.class), "load", van -> {
                        Crate crate = create(Crate.class);
                        crate.van = van;
                        crate.road = any(Road.class);
                        van.crates.add(crate);
                    });
                case 5 ->
                    change(
                            any(Crate.class),
                            "unload",
                            crate -> Stream.ofNullable(crate.van).forEach(van -> van.crates.remove(crate)));
                case 6 -> change(any(Van.class), "tool", van -> van.tools.add(create(Tool.class)));
                case 7 -> change(any(Van.class), "toggle road", van -> toggle(van.roads, any(Road.class)));
                case 8 ->
                    change(any(Van.class), "tour", van -> {
                        Road road = any(Road.class);
                        if (!van.tour.isEmpty() && random.nextInt(3) == 0) {
                            van.tour.remove(random.nextInt(van.tour.size()));
                        } else if (road != null) {
                            van.tour.add(random.nextInt(van.tour.size() + 1), road);
                        }
                    });
                case 9 ->
                    change(
                            any(Van.class),
                            "radio",
                            van -> van.radio = random.nextBoolean() ? create(Radio.class) : null);
                case 10 ->
                    change(any(Van.class), "values", van -> {
                        toggle(van.marks, pick(Arrays.asList("x", "y", null)));
                        van.label = pick(Arrays.asList(van.label, null, new Depot.Label("w", null)));
                    });
                case 11 ->
                    change(
                            any(Road.class),
                            "next",
                            road -> road.next = random.nextBoolean() ? create(Road.class) : any(Road.class));
                case 12 -> change(any(pick(TYPES)), "remove", em::remove);
                case 13 -> merge(random.nextBoolean() ? latest : older);
                case 14 ->
                    em.createQuery("select count(e) from "
                                    + note("count", pick(TYPES).getSimpleName()) + " e")
                            .getSingleResult();
                case 15 ->
                    change(any(pick(TYPES)), "flush and detach", node -> {
                        em.flush();
                        node.text = "z";
                        em.clear();
                    });
                case 16 ->
                    change(any(pick(TYPES)), "refresh", node -> {
                        em.flush();
                        node.text = "z";
                        if (em.contains(node)) {
                            em.refresh(node);
                        }
                    });
                case 17 ->
                    change(
                            any(Crate.class),
                            "reroute",
                            crate -> crate.road = random.nextBoolean() ? create(Road.class) : any(Road.class));
                default ->
                    change(any(Van.class), "move tool", van -> {
                        Tool tool = any(Tool.class);
                        ids.get(Van.class).stream()
                                .map(id -> em.find(Van.class, id))
                                .filter(each -> each != null && each != van)
                                .forEach(each -> each.tools.remove(tool));
                        toggle(van.tools, tool);
                    });
            }
        }

        private void merge(List<Node> detached) {
            change(detached.isEmpty() ? null : pick(detached), "merge", node -> {
                node.text = pick(List.of("m", "n"));
                if (node instanceof Van van && random.nextBoolean()) {
                    van.tools.add(create(Tool.class));
                    van.roads.clear();
                }
                em.merge(node);
            });
        }

        private <T extends Node> void change(T node, String what, Consumer<T> change) {
            // Hibernate raises a version for a collection that was changed and changed back, which the standard does
            // not ask.
            if (log.stream()
                    .anyMatch(earlier ->
                            earlier.startsWith(what) || (earlier.contains("tool") && what.contains("tool")))) {
                em.flush();
            }
            if (node != null) {
                change.accept(note(what, node));
            }
        }

        private <T> void toggle(Set<T> set, T member) {
            if (member != null && !set.remove(note("of", member))) {
                set.add(member);
            }
        }

        private <T extends Node> T create(Class<T> type) {
            T node = BeanUtils.instantiateClass(type);
            node.id = nextId++;
            return node;
        }

        private <T extends Node> T any(Class<T> type) {
            List<Integer> known = ids.getOrDefault(type, List.of());
            return known.isEmpty() ? null : em.find(type, pick(known));
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        private <T> T note(String what, T subject) {
            log.add(what + " " + subject);
            return subject;
        }

        private void readAll() {
            older = latest;
            factory.runInTransaction(reader -> {
                List<Node> all = new ArrayList<>();
                for (Class<? extends Node> type : TYPES) {
                    List<? extends Node> found = reader.createQuery(
                                    "from " + type.getSimpleName() + " order by id", type)
                            .getResultList();
                    ids.put(type, found.stream().map(node -> node.id).toList());
                    all.addAll(found);
                }
                latest = all;
                stored = all.stream().map(Depot::describe).toList();
            });
        }
    }
}
