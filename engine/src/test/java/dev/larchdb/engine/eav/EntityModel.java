package dev.larchdb.engine.eav;

import dev.larchdb.engine.eav.schema.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The rules of entities said in the plainest way: some maps, and one list of all links. */
final class EntityModel {
    static final Map<String, Link> LINKS = new TreeMap<>(Map.of(
            "peer", Link.toOne("Node"),
            "twin", Link.toOne("Node").asExclusive(),
            "pet", Link.toOne("Node").asOwned(),
            "friends", Link.toSet("Node"),
            "wards", Link.toSet("Node").asExclusive(),
            "needs", Link.toSet("Node").asRequired(),
            "queue", Link.toList("Node"),
            "parts", Link.toList("Node").asOwned()));

    private record Edge(String link, long owner, long target) {}

    private final TreeSet<Long> ids = new TreeSet<>();
    private final Map<Long, String> names = new HashMap<>();
    private final Map<Long, List<Integer>> tags = new HashMap<>();
    private final List<Edge> edges = new ArrayList<>();
    private final Deque<Long> released = new ArrayDeque<>();

    /** Returns the state after a batch, or null if the batch must be refused. */
    EntityModel after(Consumer<EntityModel> batch) {
        EntityModel next = new EntityModel();
        next.ids.addAll(ids);
        next.names.putAll(names);
        next.tags.putAll(tags);
        next.edges.addAll(edges);
        try {
            batch.accept(next);
        } catch (NoSuchElementException e) {
            return null;
        }
        while (!next.released.isEmpty()) {
            long id = next.released.poll();
            if (next.edges.stream()
                    .noneMatch(edge -> edge.target == id && LINKS.get(edge.link).owned())) {
                next.delete(id);
            }
        }
        List<String> given =
                next.names.values().stream().filter(Objects::nonNull).toList();
        boolean valid = next.edges.stream().allMatch(edge -> next.ids.contains(edge.target))
                && given.stream().distinct().count() == given.size();
        return valid ? next : null;
    }

    void insertIfAbsent(long id) {
        ids.add(id);
    }

    void patch(long id, String name, List<Integer> newTags) {
        require(id);
        names.put(id, name);
        tags.put(id, newTags);
    }

    void delete(long id) {
        if (ids.remove(id)) {
            names.remove(id);
            tags.remove(id);
            remove(edge -> edge.owner == id
                    || (edge.target == id && !LINKS.get(edge.link).required()));
        }
    }

    void link(String link, long owner, long target) {
        List<Long> targets = new ArrayList<>(targets(link, owner));
        if (LINKS.get(link).cardinality() == Link.Cardinality.ONE) {
            targets.clear();
        }
        targets.add(target);
        set(link, owner, targets);
    }

    void unlink(String link, long owner, long target) {
        remove(new Edge(link, owner, target)::equals);
    }

    void set(String link, long owner, List<Long> targets) {
        require(owner);
        boolean exclusive = LINKS.get(link).exclusive();
        remove(edge -> edge.link.equals(link) && (edge.owner == owner || (exclusive && targets.contains(edge.target))));
        targets.forEach(target -> edges.add(new Edge(link, owner, target)));
    }

    List<Long> ids() {
        return List.copyOf(ids);
    }

    String name(long id) {
        return names.get(id);
    }

    List<Integer> tags(long id) {
        return tags.get(id);
    }

    List<Long> targets(String link, long owner) {
        List<Long> targets = edges.stream()
                .filter(edge -> edge.link.equals(link) && edge.owner == owner)
                .map(Edge::target)
                .toList();
        return LINKS.get(link).cardinality() == Link.Cardinality.LIST ? targets : List.copyOf(new TreeSet<>(targets));
    }

    List<Long> owners(String link, long target) {
        return ids.stream()
                .filter(owner -> targets(link, owner).contains(target))
                .toList();
    }

    private void require(long id) {
        if (!ids.contains(id)) {
            throw new NoSuchElementException();
        }
    }

    private void remove(Predicate<Edge> which) {
        edges.stream()
                .filter(which)
                .filter(edge -> LINKS.get(edge.link).owned())
                .forEach(edge -> released.add(edge.target));
        edges.removeIf(which);
    }
}
