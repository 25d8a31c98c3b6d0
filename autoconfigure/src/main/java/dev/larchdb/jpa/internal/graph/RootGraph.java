package dev.larchdb.jpa.internal.graph;

import jakarta.persistence.EntityGraph;
import jakarta.persistence.Subgraph;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An entity graph. */
@SuppressWarnings({"unchecked", "removal"})
public final class RootGraph<T> extends TypeGraph<T> implements EntityGraph<T> {
    private final @Nullable String name;
    private final Map<Class<?>, Subgraph<?>> subclasses = new LinkedHashMap<>();

    public RootGraph(@Nullable String name, Class<T> entity, Metamodel metamodel) {
        super(metamodel.entity(entity), metamodel);
        this.name = name;
    }

    public static <T> RootGraph<T> of(EntityGraph<T> graph) {
        if (graph instanceof RootGraph<T> own) {
            return own;
        }
        throw new IllegalArgumentException("This entity graph was not made by Larch. Ask the EntityManager for one.");
    }

    public Class<T> entityClass() {
        return type.getJavaType();
    }

    public Collection<Subgraph<?>> ofSubclasses() {
        return subclasses.values();
    }

    /** Returns a copy that can be changed apart from this graph. */
    public RootGraph<T> copy(@Nullable String newName) {
        RootGraph<T> copy = new RootGraph<>(newName, entityClass(), metamodel);
        copy(this, copy, new IdentityHashMap<>());
        subclasses.forEach(
                (subclass, inner) -> copy(inner, copy.addSubclassSubgraph(subclass), new IdentityHashMap<>()));
        return copy;
    }

    @Override
    public @Nullable String getName() {
        return name;
    }

    @Override
    public <S extends T> Subgraph<S> addTreatedSubgraph(Class<S> subclass) {
        return (Subgraph<S>) subclasses.computeIfAbsent(subclass, this::subgraphOf);
    }

    @Override
    public <S> Subgraph<? extends S> addSubclassSubgraph(Class<? extends S> subclass) {
        return (Subgraph<? extends S>) subclasses.computeIfAbsent(subclass, this::subgraphOf);
    }
}
