package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CollectionJoin;
import jakarta.persistence.criteria.Fetch;
import jakarta.persistence.criteria.From;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.JoinType;
import jakarta.persistence.criteria.ListJoin;
import jakarta.persistence.criteria.MapJoin;
import jakarta.persistence.criteria.SetJoin;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.CollectionAttribute;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.ListAttribute;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SetAttribute;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A root or a join. Besides the one that declares it, an entry may have views: one that {@code treat} gives, and one
 * that a subquery gets by correlating it.
 */
@SuppressWarnings("TypeParameterUnusedInFormals") // The class of a join follows from its attribute.
abstract class FromEntry<Z, X> extends Navigable<X> implements From<Z, X> {
    /** What an entry is a view of. */
    record View(FromEntry<?, ?> of, boolean correlated) {}

    private final Type<?> type;
    private final @Nullable View view;

    /** The joins and fetches, in the order in which they were made. A treated view shares those of its original. */
    private final List<JoinEntry<?, ?>> joins;

    FromEntry(Metamodel metamodel, Type<?> type, @Nullable View view) {
        super(metamodel, type.getJavaType(), type);
        this.type = type;
        this.view = view;
        this.joins = view == null || view.correlated() ? new ArrayList<>() : view.of().joins;
    }

    /** Returns a view of this entry, which is of its class. */
    abstract <T> FromEntry<?, T> viewed(Type<?> seenAs, View view);

    final Type<?> entryType() {
        return type;
    }

    @Override
    final <T> FromEntry<?, T> treatedAs(EntityType<T> subtype) {
        return viewed(subtype, new View(this, false));
    }

    final FromEntry<?, X> correlated() {
        return viewed(type, new View(this, true));
    }

    /** Declares this as all entities of its type. */
    final Statement.Declaration declareAsRoot(Translation translation) {
        String entity = ((EntityType<?>) type).getName();
        return new Statement.Declaration(
                AT, Statement.JoinKind.ROOT, false, Translation.name(entity), translation.declare(this, entity), null);
    }

    final void declareJoins(List<Statement.Declaration> from, Translation translation) {
        for (JoinEntry<?, ?> join : joins) {
            from.add(join.declare(from.isEmpty(), translation));
            join.declareJoins(from, translation);
        }
    }

    /** Tells whether a subquery's from clause can begin with the joins of this entry. */
    final boolean canBeginWithJoins() {
        return joins.isEmpty() || joins.get(0).canComeFirst();
    }

    @Override
    final Node translate(Translation translation) {
        Node.Name alias = translation.declared(this);
        Node.Name treated = view == null || view.correlated() ? null : translation.declared(view.of());
        if (treated != null) {
            translation.used(treated.name(), ((EntityType<?>) type).getName());
            return treat(treated, (EntityType<?>) type);
        } else if (alias != null) {
            translation.used(alias.name(), null);
            return alias;
        } else if (view == null) {
            throw new IllegalArgumentException(
                    "A root or a join of " + getJavaType().getSimpleName()
                            + " is used outside the query that it belongs to. Build each query's conditions from its own roots.");
        }
        Node original = view.of().node(translation);
        return view.correlated() ? original : treat(original, (EntityType<?>) type);
    }

    @SuppressWarnings("unchecked") // The class of a join follows from its attribute.
    private <J> J add(@Nullable Attribute<?, ?> attribute, Type<?> target, JoinType joinType, boolean fetch) {
        if (joinType == JoinType.RIGHT) {
            throw new IllegalArgumentException(
                    "There are inner and left joins only. Start from the other entity, and use a left join.");
        }
        JoinEntry<?, ?> join = JoinEntry.of(new JoinEntry.Link(this, attribute, joinType, fetch), target, null);
        joins.add(join);
        return (J) join;
    }

    private <J> J add(Attribute<?, ?> attribute, JoinType joinType, boolean fetch) {
        if (attribute instanceof PluralAttribute<?, ?, ?> many) {
            return add(attribute, many.getElementType(), joinType, fetch);
        }
        Type<?> target = ((SingularAttribute<?, ?>) attribute).getType();
        if (!(target instanceof ManagedType)) {
            throw new IllegalArgumentException(getJavaType().getSimpleName() + "." + attribute.getName()
                    + " is a plain value, and cannot be joined. Use get.");
        }
        return add(attribute, target, joinType, fetch);
    }

    private <J> J add(String name, Class<?> kind, JoinType joinType) {
        Attribute<?, ?> attribute = attribute(name);
        if (!kind.isInstance(attribute)) {
            throw new IllegalArgumentException(
                    getJavaType().getSimpleName() + "." + name + " is no " + kind.getSimpleName() + ".");
        }
        return add(attribute, joinType, false);
    }

    @SuppressWarnings("unchecked") // A join is both a Join and a Fetch.
    private <J> Set<J> joinsThatFetch(boolean fetch) {
        Set<J> found = new LinkedHashSet<>();
        for (JoinEntry<?, ?> join : joins) {
            if (join.fetches() == fetch) {
                found.add((J) join);
            }
        }
        return found;
    }

    @Override
    public Set<Join<X, ?>> getJoins() {
        return joinsThatFetch(false);
    }

    @Override
    public Set<Fetch<X, ?>> getFetches() {
        return joinsThatFetch(true);
    }

    @Override
    public boolean isCorrelated() {
        return view != null && view.correlated();
    }

    @Override
    @SuppressWarnings("unchecked") // A correlated view has the types of its original.
    public From<Z, X> getCorrelationParent() {
        if (view == null || !view.correlated()) {
            throw new IllegalStateException("This does not come from Subquery.correlate.");
        }
        return (From<Z, X>) view.of();
    }

    @Override
    public <Y> Join<X, Y> join(Class<Y> entity) {
        return join(entity, JoinType.INNER);
    }

    @Override
    public <Y> Join<X, Y> join(Class<Y> entity, JoinType joinType) {
        return add(null, metamodel().entity(entity), joinType, false);
    }

    @Override
    public <Y> Join<X, Y> join(EntityType<Y> entity) {
        return join(entity.getJavaType());
    }

    @Override
    public <Y> Join<X, Y> join(EntityType<Y> entity, JoinType joinType) {
        return join(entity.getJavaType(), joinType);
    }

    @Override
    public <Y> Join<X, Y> join(SingularAttribute<? super X, Y> attribute) {
        return join(attribute, JoinType.INNER);
    }

    @Override
    public <Y> Join<X, Y> join(SingularAttribute<? super X, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, false);
    }

    @Override
    public <Y> CollectionJoin<X, Y> join(CollectionAttribute<? super X, Y> attribute) {
        return join(attribute, JoinType.INNER);
    }

    @Override
    public <Y> CollectionJoin<X, Y> join(CollectionAttribute<? super X, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, false);
    }

    @Override
    public <Y> SetJoin<X, Y> join(SetAttribute<? super X, Y> attribute) {
        return join(attribute, JoinType.INNER);
    }

    @Override
    public <Y> SetJoin<X, Y> join(SetAttribute<? super X, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, false);
    }

    @Override
    public <Y> ListJoin<X, Y> join(ListAttribute<? super X, Y> attribute) {
        return join(attribute, JoinType.INNER);
    }

    @Override
    public <Y> ListJoin<X, Y> join(ListAttribute<? super X, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, false);
    }

    @Override
    public <K, V> MapJoin<X, K, V> join(MapAttribute<? super X, K, V> attribute) {
        return join(attribute, JoinType.INNER);
    }

    @Override
    public <K, V> MapJoin<X, K, V> join(MapAttribute<? super X, K, V> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, false);
    }

    @Override
    public <A, Y> Join<A, Y> join(String name) {
        return join(name, JoinType.INNER);
    }

    @Override
    public <A, Y> Join<A, Y> join(String name, JoinType joinType) {
        return add(attribute(name), joinType, false);
    }

    @Override
    public <A, Y> CollectionJoin<A, Y> joinCollection(String name) {
        return joinCollection(name, JoinType.INNER);
    }

    @Override
    public <A, Y> CollectionJoin<A, Y> joinCollection(String name, JoinType joinType) {
        return add(name, CollectionAttribute.class, joinType);
    }

    @Override
    public <A, Y> SetJoin<A, Y> joinSet(String name) {
        return joinSet(name, JoinType.INNER);
    }

    @Override
    public <A, Y> SetJoin<A, Y> joinSet(String name, JoinType joinType) {
        return add(name, SetAttribute.class, joinType);
    }

    @Override
    public <A, Y> ListJoin<A, Y> joinList(String name) {
        return joinList(name, JoinType.INNER);
    }

    @Override
    public <A, Y> ListJoin<A, Y> joinList(String name, JoinType joinType) {
        return add(name, ListAttribute.class, joinType);
    }

    @Override
    public <A, K, V> MapJoin<A, K, V> joinMap(String name) {
        return joinMap(name, JoinType.INNER);
    }

    @Override
    public <A, K, V> MapJoin<A, K, V> joinMap(String name, JoinType joinType) {
        return add(name, MapAttribute.class, joinType);
    }

    @Override
    public <A, Y> Fetch<A, Y> fetch(String name) {
        return fetch(name, JoinType.INNER);
    }

    @Override
    public <A, Y> Fetch<A, Y> fetch(String name, JoinType joinType) {
        return add(attribute(name), joinType, true);
    }

    @Override
    public <Y> Fetch<X, Y> fetch(SingularAttribute<? super X, Y> attribute) {
        return fetch(attribute, JoinType.INNER);
    }

    @Override
    public <Y> Fetch<X, Y> fetch(SingularAttribute<? super X, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, true);
    }

    @Override
    public <Y> Fetch<X, Y> fetch(PluralAttribute<? super X, ?, Y> attribute) {
        return fetch(attribute, JoinType.INNER);
    }

    @Override
    public <Y> Fetch<X, Y> fetch(PluralAttribute<? super X, ?, Y> attribute, JoinType joinType) {
        return add(attribute(attribute), joinType, true);
    }
}
