package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CollectionJoin;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Fetch;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.JoinType;
import jakarta.persistence.criteria.ListJoin;
import jakarta.persistence.criteria.MapJoin;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.SetJoin;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.Bindable;
import jakarta.persistence.metamodel.CollectionAttribute;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.ListAttribute;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SetAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A join or a fetch. Each is both, since programs cast a fetch to a join in order to put conditions on it. */
abstract class JoinEntry<Z, X> extends FromEntry<Z, X> implements Join<Z, X>, Fetch<Z, X> {
    /** What a join and its views share. */
    static final class Link {
        private final FromEntry<?, ?> parent;

        /** Null for a join to all entities of a type. */
        private final @Nullable Attribute<?, ?> attribute;

        private final JoinType type;
        private final boolean fetch;
        private @Nullable CriteriaPredicate on;

        Link(FromEntry<?, ?> parent, @Nullable Attribute<?, ?> attribute, JoinType type, boolean fetch) {
            this.parent = parent;
            this.attribute = attribute;
            this.type = type;
            this.fetch = fetch;
        }
    }

    private final Link link;

    private JoinEntry(Link link, Type<?> type, @Nullable View view) {
        super(link.parent.metamodel(), type, view);
        this.link = link;
    }

    static <T> JoinEntry<?, T> of(Link link, Type<?> type, @Nullable View view) {
        if (!(link.attribute instanceof PluralAttribute<?, ?, ?> many)) {
            return new ToOne<>(link, type, view);
        }
        return switch (many.getCollectionType()) {
            case COLLECTION -> new ToCollection<>(link, type, view);
            case SET -> new ToSet<>(link, type, view);
            case LIST -> new ToList<>(link, type, view);
            case MAP -> new ToMap<>(link, type, view);
        };
    }

    @Override
    final <T> FromEntry<?, T> viewed(Type<?> seenAs, View view) {
        return of(link, seenAs, view);
    }

    final boolean fetches() {
        return link.fetch;
    }

    final boolean canComeFirst() {
        return link.type == JoinType.INNER
                && (link.attribute == null || link.attribute.isCollection() || entryType() instanceof EntityType);
    }

    final Statement.Declaration declare(boolean first, Translation translation) {
        Node.Name target = link.attribute == null
                ? Translation.name(((EntityType<?>) entryType()).getName())
                : new Node.Name(AT, link.parent.node(translation), link.attribute.getName());
        String alias = translation.declare(this, target.name());
        Statement.JoinKind kind = first
                ? Statement.JoinKind.ROOT
                : link.type == JoinType.LEFT ? Statement.JoinKind.LEFT : Statement.JoinKind.INNER;
        return new Statement.Declaration(
                AT, kind, link.fetch, target, alias, CriteriaPredicate.condition(link.on, translation));
    }

    final void restrict(@Nullable CriteriaPredicate on) {
        link.on = on;
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The kind of join follows from its attribute.
    final <M> M model() {
        return (M) (link.attribute == null ? entryType() : link.attribute);
    }

    @Override
    public @Nullable Predicate getOn() {
        return link.on;
    }

    @Override
    public @Nullable Attribute<? super Z, ?> getAttribute() {
        return link.attribute == null ? null : model();
    }

    @Override
    @SuppressWarnings("unchecked") // It was joined from there.
    public FromEntry<?, Z> getParent() {
        return (FromEntry<?, Z>) link.parent;
    }

    @Override
    public Path<?> getParentPath() {
        return link.parent;
    }

    @Override
    public JoinType getJoinType() {
        return link.type;
    }

    private static final class ToOne<Z, X> extends JoinEntry<Z, X> {
        ToOne(Link link, Type<?> type, @Nullable View view) {
            super(link, type, view);
        }

        @Override
        public Join<Z, X> on(@Nullable Expression<Boolean> condition) {
            restrict(CriteriaPredicate.ofClause(condition));
            return this;
        }

        @Override
        public Join<Z, X> on(Predicate... conditions) {
            return on(CriteriaPredicate.ofClause(conditions));
        }

        @Override
        public Bindable<X> getModel() {
            return model();
        }
    }

    private static final class ToCollection<Z, X> extends JoinEntry<Z, X> implements CollectionJoin<Z, X> {
        ToCollection(Link link, Type<?> type, @Nullable View view) {
            super(link, type, view);
        }

        @Override
        public CollectionJoin<Z, X> on(@Nullable Expression<Boolean> condition) {
            restrict(CriteriaPredicate.ofClause(condition));
            return this;
        }

        @Override
        public CollectionJoin<Z, X> on(Predicate... conditions) {
            return on(CriteriaPredicate.ofClause(conditions));
        }

        @Override
        public CollectionAttribute<? super Z, X> getModel() {
            return model();
        }
    }

    private static final class ToSet<Z, X> extends JoinEntry<Z, X> implements SetJoin<Z, X> {
        ToSet(Link link, Type<?> type, @Nullable View view) {
            super(link, type, view);
        }

        @Override
        public SetJoin<Z, X> on(@Nullable Expression<Boolean> condition) {
            restrict(CriteriaPredicate.ofClause(condition));
            return this;
        }

        @Override
        public SetJoin<Z, X> on(Predicate... conditions) {
            return on(CriteriaPredicate.ofClause(conditions));
        }

        @Override
        public SetAttribute<? super Z, X> getModel() {
            return model();
        }
    }

    private static final class ToList<Z, X> extends JoinEntry<Z, X> implements ListJoin<Z, X> {
        ToList(Link link, Type<?> type, @Nullable View view) {
            super(link, type, view);
        }

        @Override
        public ListJoin<Z, X> on(@Nullable Expression<Boolean> condition) {
            restrict(CriteriaPredicate.ofClause(condition));
            return this;
        }

        @Override
        public ListJoin<Z, X> on(Predicate... conditions) {
            return on(CriteriaPredicate.ofClause(conditions));
        }

        @Override
        public ListAttribute<? super Z, X> getModel() {
            return model();
        }

        @Override
        public Expression<Integer> index() {
            return call(Integer.class, "index", this);
        }
    }

    private static final class ToMap<Z, K, X> extends JoinEntry<Z, X> implements MapJoin<Z, K, X> {
        ToMap(Link link, Type<?> type, @Nullable View view) {
            super(link, type, view);
        }

        @Override
        public MapJoin<Z, K, X> on(@Nullable Expression<Boolean> condition) {
            restrict(CriteriaPredicate.ofClause(condition));
            return this;
        }

        @Override
        public MapJoin<Z, K, X> on(Predicate... conditions) {
            return on(CriteriaPredicate.ofClause(conditions));
        }

        @Override
        public MapAttribute<? super Z, K, X> getModel() {
            return model();
        }

        @Override
        public Path<K> key() {
            Type<K> key = getModel().getKeyType();
            return new Onward<>(this, getModel(), key.getJavaType(), key, call(key.getJavaType(), "key", this)::node);
        }

        @Override
        public Path<X> value() {
            return this;
        }

        @Override
        public Expression<Map.Entry<K, X>> entry() {
            return call(Map.Entry.class, "entry", this);
        }
    }
}
