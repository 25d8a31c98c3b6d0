package dev.larchdb.jpa.internal.graph;

import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.AttributeNode;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.Graph;
import jakarta.persistence.NamedAttributeNode;
import jakarta.persistence.NamedEntityGraph;
import jakarta.persistence.NamedSubgraph;
import jakarta.persistence.Subgraph;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The named entity graphs of a persistence unit. Each caller gets a copy of its own. */
public final class NamedGraphs {
    private final Map<String, RootGraph<?>> byName = new ConcurrentHashMap<>();

    public NamedGraphs(Metamodel metamodel, Obstacles obstacles) {
        for (EntityType<?> entity : metamodel.getEntities()) {
            for (NamedEntityGraph declared :
                    entity.getJavaType().getDeclaredAnnotationsByType(NamedEntityGraph.class)) {
                String name = declared.name().isEmpty() ? entity.getName() : declared.name();
                try {
                    byName.put(name, read(name, declared, entity, metamodel));
                } catch (IllegalArgumentException e) {
                    obstacles.add("The entity graph \"" + name + "\" of " + entity.getName() + " cannot be built. "
                            + e.getMessage());
                }
            }
        }
    }

    public void add(String name, EntityGraph<?> graph) {
        byName.put(name, RootGraph.of(graph).copy(name));
    }

    public @Nullable RootGraph<?> find(String name) {
        RootGraph<?> graph = byName.get(name);
        return graph == null ? null : graph.copy(name);
    }

    /** Returns the graphs whose entity class passes a test. */
    public List<RootGraph<?>> all(Predicate<Class<?>> entity) {
        return byName.values().stream()
                .filter(graph -> entity.test(graph.entityClass()))
                .<RootGraph<?>>map(graph -> graph.copy(graph.getName()))
                .toList();
    }

    @SuppressWarnings("removal") // Its successor cannot be given a class that is not known to be a subclass.
    private static RootGraph<?> read(
            String name, NamedEntityGraph declared, EntityType<?> entity, Metamodel metamodel) {
        RootGraph<?> graph = new RootGraph<>(name, entity.getJavaType(), metamodel);
        if (declared.includeAllAttributes()) {
            entity.getAttributes().forEach(attribute -> graph.addAttributeNode(attribute.getName()));
        }
        fill(graph, declared.attributeNodes(), declared, new HashMap<>());
        for (NamedSubgraph subclass : declared.subclassSubgraphs()) {
            fill(
                    graph.addSubclassSubgraph((Class<?>) subclass.type()),
                    subclass.attributeNodes(),
                    declared,
                    new HashMap<>());
        }
        return graph;
    }

    private static void fill(
            Graph<?> graph,
            NamedAttributeNode[] nodes,
            NamedEntityGraph whole,
            Map<NamedSubgraph, Subgraph<?>> around) {
        for (NamedAttributeNode node : nodes) {
            AttributeNode<?> added = graph.addAttributeNode(node.value());
            List<NamedSubgraph> named = Stream.of(whole.subgraphs())
                    .filter(each -> each.name().equals(node.subgraph()))
                    .toList();
            if (named.isEmpty() && !node.subgraph().isEmpty()) {
                throw new IllegalArgumentException("It has no subgraph named \"" + node.subgraph() + "\".");
            }
            for (NamedSubgraph each : named) {
                Subgraph<?> enclosing = around.get(each);
                if (enclosing != null) {
                    added.getSubgraphs().put(enclosing.getClassType(), enclosing);
                    continue;
                }
                Subgraph<?> inner = each.type() == void.class
                        ? graph.addSubgraph(node.value())
                        : graph.addSubgraph(node.value(), (Class<?>) each.type());
                around.put(each, inner);
                fill(inner, each.attributeNodes(), whole, around);
                around.remove(each);
            }
        }
    }
}
