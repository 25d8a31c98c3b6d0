package dev.larchdb.jpa.internal.graph;

import jakarta.persistence.AttributeNode;
import jakarta.persistence.Subgraph;
import jakarta.persistence.metamodel.Attribute;
import java.util.LinkedHashMap;
import java.util.Map;

/** One attribute of a graph. */
@SuppressWarnings("rawtypes") // The standard's interface has raw types.
final class GraphNode<T> implements AttributeNode<T> {
    final Attribute<?, ?> attribute;
    private final Map<Class, Subgraph> subgraphs = new LinkedHashMap<>();
    private final Map<Class, Subgraph> keySubgraphs = new LinkedHashMap<>();

    GraphNode(Attribute<?, ?> attribute) {
        this.attribute = attribute;
    }

    @Override
    public String getAttributeName() {
        return attribute.getName();
    }

    @Override
    public Map<Class, Subgraph> getSubgraphs() {
        return subgraphs;
    }

    @Override
    public Map<Class, Subgraph> getKeySubgraphs() {
        return keySubgraphs;
    }
}
