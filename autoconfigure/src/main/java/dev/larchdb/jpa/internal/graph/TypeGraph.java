package dev.larchdb.jpa.internal.graph;

import jakarta.persistence.AttributeNode;
import jakarta.persistence.Graph;
import jakarta.persistence.Subgraph;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Bindable;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.PluralAttribute;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.Stream;

/** The attributes of one managed type that are to be loaded. It serves as a subgraph, and as the body of a whole graph. */
@SuppressWarnings({"unchecked", "removal"})
class TypeGraph<T> implements Graph<T> {
    private static final class Inner<T> extends TypeGraph<T> implements Subgraph<T> {
        Inner(ManagedType<T> type, Metamodel metamodel) {
            super(type, metamodel);
        }

        @Override
        public Class<T> getClassType() {
            return type.getJavaType();
        }
    }

    final ManagedType<T> type;
    final Metamodel metamodel;
    private final Map<String, GraphNode<?>> nodes = new LinkedHashMap<>();

    TypeGraph(ManagedType<T> type, Metamodel metamodel) {
        this.type = type;
        this.metamodel = metamodel;
    }

    <X> Subgraph<X> subgraphOf(Class<X> other) {
        return new Inner<>(metamodel.managedType(other), metamodel);
    }

    /** Adds the attributes of another graph. The map has the copies of its subgraphs so far, which may contain themselves. */
    static void copy(Graph<?> from, Graph<?> to, Map<Graph<?>, Subgraph<?>> copies) {
        for (AttributeNode<?> node : from.getAttributeNodes()) {
            AttributeNode<?> own = to.addAttributeNode(node.getAttributeName());
            for (Subgraph<?> inner : node.getSubgraphs().values()) {
                Subgraph<?> known = copies.get(inner);
                if (known != null) {
                    own.getSubgraphs().put(inner.getClassType(), known);
                } else {
                    Subgraph<?> made = to.addSubgraph(node.getAttributeName(), inner.getClassType());
                    copies.put(inner, made);
                    copy(inner, made, copies);
                }
            }
            for (Subgraph<?> inner : node.getKeySubgraphs().values()) {
                copy(inner, to.addKeySubgraph(node.getAttributeName(), inner.getClassType()), copies);
            }
        }
    }

    @Override
    public <Y> GraphNode<Y> addAttributeNode(String name) {
        return (GraphNode<Y>) nodes.computeIfAbsent(name, absent -> new GraphNode<>(type.getAttribute(name)));
    }

    @Override
    public <Y> AttributeNode<Y> addAttributeNode(Attribute<? super T, Y> attribute) {
        return addAttributeNode(attribute.getName());
    }

    @Override
    public boolean hasAttributeNode(String name) {
        return nodes.containsKey(type.getAttribute(name).getName());
    }

    @Override
    public boolean hasAttributeNode(Attribute<? super T, ?> attribute) {
        return hasAttributeNode(attribute.getName());
    }

    @Override
    public <Y> AttributeNode<Y> getAttributeNode(String name) {
        GraphNode<?> node = nodes.get(type.getAttribute(name).getName());
        if (node == null) {
            throw new NoSuchElementException("The graph has no node for " + name + ".");
        }
        return (AttributeNode<Y>) node;
    }

    @Override
    public <Y> AttributeNode<Y> getAttributeNode(Attribute<? super T, Y> attribute) {
        return getAttributeNode(attribute.getName());
    }

    @Override
    public void removeAttributeNode(String name) {
        nodes.remove(name);
    }

    @Override
    public void removeAttributeNode(Attribute<? super T, ?> attribute) {
        nodes.remove(attribute.getName());
    }

    @Override
    public void removeAttributeNodes(Attribute.PersistentAttributeType kind) {
        nodes.values().removeIf(node -> node.attribute.getPersistentAttributeType() == kind);
    }

    @Override
    public void addAttributeNodes(String... names) {
        Stream.of(names).forEach(this::addAttributeNode);
    }

    @Override
    public void addAttributeNodes(Attribute<? super T, ?>... attributes) {
        Stream.of(attributes).map(Attribute::getName).forEach(this::addAttributeNode);
    }

    @Override
    public <X> Subgraph<X> addSubgraph(String name) {
        return addSubgraph(name, (Class<X>) ((Bindable<?>) type.getAttribute(name)).getBindableJavaType());
    }

    @Override
    public <X> Subgraph<X> addSubgraph(String name, Class<X> target) {
        Subgraph<X> made = subgraphOf(target);
        return addAttributeNode(name).getSubgraphs().computeIfAbsent(target, absent -> made);
    }

    @Override
    public <X> Subgraph<X> addSubgraph(Attribute<? super T, X> attribute) {
        return addSubgraph(attribute.getName());
    }

    @Override
    public <X> Subgraph<? extends X> addSubgraph(Attribute<? super T, X> attribute, Class<? extends X> target) {
        return addSubgraph(attribute.getName(), target);
    }

    @Override
    public <Y> Subgraph<Y> addTreatedSubgraph(Attribute<? super T, ? super Y> attribute, Class<Y> target) {
        return addSubgraph(attribute.getName(), target);
    }

    @Override
    public <E> Subgraph<E> addElementSubgraph(PluralAttribute<? super T, ?, E> attribute) {
        return addSubgraph(attribute.getName());
    }

    @Override
    public <E> Subgraph<E> addTreatedElementSubgraph(
            PluralAttribute<? super T, ?, ? super E> attribute, Class<E> target) {
        return addSubgraph(attribute.getName(), target);
    }

    @Override
    public <X> Subgraph<X> addElementSubgraph(String name) {
        return addSubgraph(name);
    }

    @Override
    public <X> Subgraph<X> addElementSubgraph(String name, Class<X> target) {
        return addSubgraph(name, target);
    }

    @Override
    public <X> Subgraph<X> addKeySubgraph(String name) {
        if (!(type.getAttribute(name) instanceof MapAttribute<?, ?, ?> map)) {
            throw new IllegalArgumentException(
                    type.getJavaType().getSimpleName() + "." + name + " is no map, so it has no keys.");
        }
        return addKeySubgraph(name, (Class<X>) map.getKeyJavaType());
    }

    @Override
    public <X> Subgraph<X> addKeySubgraph(String name, Class<X> key) {
        Subgraph<X> made = subgraphOf(key);
        return addAttributeNode(name).getKeySubgraphs().computeIfAbsent(key, absent -> made);
    }

    @Override
    public <X> Subgraph<X> addKeySubgraph(Attribute<? super T, X> attribute) {
        return addKeySubgraph(attribute.getName());
    }

    @Override
    public <X> Subgraph<? extends X> addKeySubgraph(Attribute<? super T, X> attribute, Class<? extends X> key) {
        return addKeySubgraph(attribute.getName(), key);
    }

    @Override
    public <K> Subgraph<K> addMapKeySubgraph(MapAttribute<? super T, K, ?> attribute) {
        return addKeySubgraph(attribute.getName());
    }

    @Override
    public <K> Subgraph<K> addTreatedMapKeySubgraph(MapAttribute<? super T, ? super K, ?> attribute, Class<K> key) {
        return addKeySubgraph(attribute.getName(), key);
    }

    @Override
    public List<AttributeNode<?>> getAttributeNodes() {
        return List.copyOf(nodes.values());
    }
}
