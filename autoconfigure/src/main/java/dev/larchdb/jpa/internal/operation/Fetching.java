package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.graph.RootGraph;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.AttributeNode;
import jakarta.persistence.Graph;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/** Loads the collections that an entity graph or a fetch join names. Every other association is loaded already. */
public final class Fetching {
    private final EntityMappings mappings;

    Fetching(EntityMappings mappings) {
        this.mappings = mappings;
    }

    /** Loads what a path of attribute names leads to from an entity. */
    public void path(Object entity, List<String> names) {
        path(entity, "", names);
    }

    public void graph(Object entity, Graph<?> graph) {
        graph(entity, "", graph, new IdentityHashMap<>());
    }

    private void path(Object entity, String within, List<String> names) {
        if (!names.isEmpty()) {
            step(entity, within + names.get(0), (next, prefix) -> path(next, prefix, names.subList(1, names.size())));
        }
    }

    /** A named subgraph may contain itself, so each is applied to an entity once. */
    private void graph(Object entity, String within, Graph<?> graph, Map<Graph<?>, Set<Object>> done) {
        if (!done.computeIfAbsent(graph, first -> Cascades.identitySet()).add(entity)) {
            return;
        }
        for (AttributeNode<?> node : graph.getAttributeNodes()) {
            step(entity, within + node.getAttributeName(), (next, prefix) -> {
                for (Graph<?> inner : node.getSubgraphs().values()) {
                    graph(next, prefix, inner, done);
                }
            });
        }
        if (graph instanceof RootGraph<?> root) {
            root.ofSubclasses().forEach(inner -> graph(entity, within, inner, done));
        }
    }

    /** Gives an action each entity that an attribute leads to, or the same entity and the way into its embedded value. */
    private void step(Object entity, String dotted, BiConsumer<Object, String> action) {
        Site site = mappings.ofObject(entity).layout.site(dotted);
        Object value = site == null ? null : site.path().get(entity);
        if (site instanceof Site.Nested) {
            action.accept(entity, dotted + ".");
        } else if (site instanceof Site.ToOne && value != null) {
            action.accept(value, "");
        } else if (site instanceof Site.ToMany) {
            CollectionForm.elementsOf(value).stream()
                    .filter(Objects::nonNull)
                    .forEach(member -> action.accept(member, ""));
        }
    }
}
