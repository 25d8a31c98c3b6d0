package dev.larchdb.jpa.internal.query;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code join fetch} loads.
 *
 * @param item the place in the select clause of the entities that it starts from
 */
record FetchJoin(int item, List<String> path) {
    static List<FetchJoin> of(Statement statement) {
        Statement.Rows rows = statement instanceof Statement.Retrieval query ? query.rows() : null;
        if (!(rows instanceof Statement.Select select) || select.from().isEmpty()) {
            return List.of();
        }
        String first = Objects.requireNonNullElse(select.from().get(0).alias(), "this");
        // For each alias, the ways to it from the entities that are selected.
        Map<String, List<FetchJoin>> ways = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        ways.put(first, new ArrayList<>());
        select.from().stream()
                .map(Statement.Declaration::alias)
                .filter(Objects::nonNull)
                .forEach(alias -> ways.put(alias, new ArrayList<>()));
        for (int i = 0; i < Math.max(1, select.items().size()); i++) {
            List<String> selected = select.items().isEmpty()
                    ? List.of(first)
                    : steps(select.items().get(i).value());
            if (selected.size() == 1 && ways.containsKey(selected.get(0))) {
                ways.get(selected.get(0)).add(new FetchJoin(i, List.of()));
            }
        }
        List<FetchJoin> all = new ArrayList<>();
        for (Statement.Declaration entry : select.from()) {
            List<String> steps = entry.fetch() ? steps(entry.target()) : List.of();
            if (!steps.isEmpty()) {
                boolean hasAlias = ways.containsKey(steps.get(0)) && steps.size() > 1;
                List<FetchJoin> longer = Objects.requireNonNull(ways.get(hasAlias ? steps.get(0) : first)).stream()
                        .map(way -> new FetchJoin(
                                way.item,
                                Stream.concat(way.path.stream(), steps.stream().skip(hasAlias ? 1 : 0))
                                        .toList()))
                        .toList();
                all.addAll(longer);
                if (entry.alias() != null) {
                    Objects.requireNonNull(ways.get(entry.alias())).addAll(longer);
                }
            }
        }
        return List.copyOf(all);
    }

    private static List<String> steps(@Nullable Node path) {
        if (path instanceof Node.Name name) {
            return Stream.concat(steps(name.owner()).stream(), Stream.of(name.name()))
                    .toList();
        }
        return path instanceof Node.Treat treat ? steps(treat.value()) : List.of();
    }
}
