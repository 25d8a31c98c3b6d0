package dev.larchdb.engine.global;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.ModelContract;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;

class GlobalModelTest extends ModelContract<NavigableMap<List<Object>, Object>> {
    private static final List<Object> IN_ORDER =
            List.of(-10L, new BigDecimal("-0.5"), 2L, new BigDecimal("9223372036854775808"), "01", "～", "🌲");
    private static final Comparator<Object> SUBSCRIPTS = Comparator.comparing(IN_ORDER::indexOf);
    private static final Comparator<List<Object>> PATHS =
            (a, b) -> Arrays.compare(a.toArray(), b.toArray(), SUBSCRIPTS);

    @Override
    protected NavigableMap<List<Object>, Object> emptyModel() {
        return new TreeMap<>(PATHS);
    }

    @Override
    protected NavigableMap<List<Object>, Object> copy(NavigableMap<List<Object>, Object> model) {
        return new TreeMap<>(model);
    }

    @Override
    protected void step(Transaction tx, NavigableMap<List<Object>, Object> model, Random random) {
        List<Object> path = anyPath(random);
        Global node = node(tx, path);
        switch (random.nextInt(10)) {
            case 0 -> {
                node.kill();
                model.keySet().removeIf(other -> startsWith(other, path));
            }
            case 1 -> {
                node.killValue();
                model.remove(path);
            }
            case 2 -> merge(tx, model, anyPath(random), path);
            case 3 -> {
                if (model.getOrDefault(path, 0L) instanceof Long number) {
                    assertThat(node.increment()).isEqualTo(number + 1);
                    model.put(path, number + 1);
                }
            }
            default -> {
                model.put(path, anyValue(random));
                node.set(model.get(path));
            }
        }
        assertAnswers(tx, model, anyPath(random), any(random, IN_ORDER));
    }

    @Override
    protected void assertSame(ItemSpace space, NavigableMap<List<Object>, Object> model) {
        assertThat(node(space, List.of())
                        .entries()
                        .map(entry -> Map.entry(entry.getKey().subscripts(), entry.getValue()))
                        .toList())
                .isEqualTo(List.copyOf(model.entrySet()));
        assertThat(Global.names(space).toList()).isEqualTo(model.isEmpty() ? List.of() : List.of("g"));
    }

    private static void merge(Transaction tx, Map<List<Object>, Object> model, List<Object> from, List<Object> to) {
        if (!from.equals(to) && (startsWith(from, to) || startsWith(to, from))) {
            assertThatThrownBy(() -> node(tx, to).merge(node(tx, from))).hasMessageContaining("one lies below");
            return;
        }
        node(tx, to).merge(node(tx, from));
        Map.copyOf(model).forEach((path, value) -> {
            if (startsWith(path, from)) {
                List<Object> target = new ArrayList<>(to);
                target.addAll(path.subList(from.size(), path.size()));
                model.put(target, value);
            }
        });
    }

    private static void assertAnswers(
            ItemSpace space, NavigableMap<List<Object>, Object> model, List<Object> path, Object seed) {
        Global node = node(space, path);
        List<List<Object>> below = model.keySet().stream()
                .filter(other -> other.size() > path.size() && startsWith(other, path))
                .toList();
        TreeSet<Object> children = new TreeSet<>(SUBSCRIPTS);
        below.forEach(other -> children.add(other.get(path.size())));

        assertThat(node.get()).isEqualTo(Optional.ofNullable(model.get(path)));
        assertThat(node.data()).isEqualTo((model.containsKey(path) ? 1 : 0) + (below.isEmpty() ? 0 : 10));
        assertThat(node.next(seed)).isEqualTo(Optional.ofNullable(children.higher(seed)));
        assertThat(node.previous(seed)).isEqualTo(Optional.ofNullable(children.lower(seed)));
        assertThat(node.next("")).isEqualTo(children.stream().findFirst());
        assertThat(node.previous(""))
                .isEqualTo(children.descendingSet().stream().findFirst());
        assertThat(node.queryNext().map(Global::subscripts)).isEqualTo(Optional.ofNullable(model.higherKey(path)));
        assertThat(node.queryPrevious().map(Global::subscripts)).isEqualTo(Optional.ofNullable(model.lowerKey(path)));
        assertThat(node.descendants().map(Global::subscripts).toList()).isEqualTo(below);
        assertThat(node.children().toList())
                .isEqualTo(children.stream().map(node::at).toList());
        assertThat(node.childrenAfter(seed).toList())
                .isEqualTo(children.tailSet(seed, false).stream().map(node::at).toList());
    }

    private static boolean startsWith(List<Object> path, List<Object> prefix) {
        return path.size() >= prefix.size() && path.subList(0, prefix.size()).equals(prefix);
    }

    private static List<Object> anyPath(Random random) {
        List<Object> path = new ArrayList<>();
        for (int depth = random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(2); depth > 0; depth--) {
            path.add(any(random, IN_ORDER));
        }
        return path;
    }

    private static Global node(ItemSpace space, List<Object> path) {
        return Global.of(space, "g").at(path.toArray());
    }
}
