package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CommonAbstractCriteria;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaUpdate;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Subquery;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.SingularAttribute;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An update or a delete. */
abstract class ChangeCriteria<T> implements CommonAbstractCriteria, CriteriaStatement.Source {
    private final Metamodel metamodel;
    private RootEntry<T> root;
    private boolean rootIsGiven;
    private @Nullable CriteriaPredicate where;

    private ChangeCriteria(Metamodel metamodel, Class<T> entity) {
        this.metamodel = metamodel;
        this.root = new RootEntry<>(metamodel, entity);
    }

    /** A delete. */
    static final class Delete<T> extends ChangeCriteria<T> implements CriteriaDelete<T> {
        Delete(Metamodel metamodel, Class<T> entity) {
            super(metamodel, entity);
        }

        @Override
        List<Statement.Assignment> assignments(Translation translation) {
            return List.of();
        }

        @Override
        public CriteriaDelete<T> where(@Nullable Expression<Boolean> condition) {
            super.where = CriteriaPredicate.ofClause(condition);
            return this;
        }

        @Override
        public CriteriaDelete<T> where(Predicate... conditions) {
            return where(CriteriaPredicate.ofClause(conditions));
        }
    }

    /** An update. */
    static final class Update<T> extends ChangeCriteria<T> implements CriteriaUpdate<T> {
        private record Setting(Navigable<?> path, CriteriaExpression<?> value) {}

        private final List<Setting> settings = new ArrayList<>();

        Update(Metamodel metamodel, Class<T> entity) {
            super(metamodel, entity);
        }

        @Override
        List<Statement.Assignment> assignments(Translation translation) {
            if (settings.isEmpty()) {
                throw new IllegalArgumentException("The criteria update sets nothing. Call set(...) on it.");
            }
            List<Statement.Assignment> all = new ArrayList<>();
            for (Setting setting : settings) {
                if (!(setting.path().node(translation) instanceof Node.Name path)) {
                    throw new IllegalArgumentException("An update sets attributes, and this path ends in none.");
                }
                all.add(new Statement.Assignment(path, setting.value().node(translation)));
            }
            return all;
        }

        private CriteriaUpdate<T> assign(Path<?> path, @Nullable Object value) {
            settings.add(new Setting(Selected.own(Navigable.class, path), CriteriaExpression.of(value)));
            return this;
        }

        @Override
        public <Y, X extends Y> CriteriaUpdate<T> set(SingularAttribute<? super T, Y> attribute, @Nullable X value) {
            return assign(getRoot().get(attribute), value);
        }

        @Override
        public <Y> CriteriaUpdate<T> set(SingularAttribute<? super T, Y> attribute, Expression<? extends Y> value) {
            return assign(getRoot().get(attribute), value);
        }

        @Override
        public <Y, X extends Y> CriteriaUpdate<T> set(Path<Y> attribute, @Nullable X value) {
            return assign(attribute, value);
        }

        @Override
        public <Y> CriteriaUpdate<T> set(Path<Y> attribute, Expression<? extends Y> value) {
            return assign(attribute, value);
        }

        @Override
        public CriteriaUpdate<T> set(String attribute, @Nullable Object value) {
            return assign(getRoot().get(attribute), value);
        }

        @Override
        public CriteriaUpdate<T> where(@Nullable Expression<Boolean> condition) {
            super.where = CriteriaPredicate.ofClause(condition);
            return this;
        }

        @Override
        public CriteriaUpdate<T> where(Predicate... conditions) {
            return where(CriteriaPredicate.ofClause(conditions));
        }
    }

    abstract List<Statement.Assignment> assignments(Translation translation);

    @Override
    public CriteriaStatement translate() {
        Translation translation = new Translation();
        Statement.Declaration target = root.declareAsRoot(translation);
        List<Statement.Assignment> assignments = translation.clause(true, () -> assignments(translation));
        List<Statement.Declaration> from = translation.begin();
        from.add(target);
        root.declareJoins(from, translation);
        Node condition = CriteriaPredicate.condition(where, translation);
        if (from.size() > 1) {
            // The statement has no joins of its own. Within the subquery the root's alias stands for its own entities.
            Node alias = root.node(translation);
            Statement.Select joined = new Statement.Select(
                    AT, false, List.of(new Statement.Item(alias, null)), from, condition, List.of(), null);
            condition = new Node.Quantified(
                    AT, Relop.EQUAL, false, alias, new Statement.Retrieval(AT, joined, List.of(), null, null));
        }
        return new CriteriaStatement(
                new Statement.Modification(AT, target, assignments, condition, false),
                Object.class,
                List.of(),
                translation);
    }

    public Root<T> from(Class<T> entity) {
        if (entity != root.getJavaType() && !rootIsGiven) {
            root = new RootEntry<>(metamodel, entity);
        } else if (entity != root.getJavaType()) {
            throw new IllegalArgumentException("An update or a delete has one root, and this one's is "
                    + root.getJavaType().getSimpleName() + ".");
        }
        return getRoot();
    }

    public Root<T> from(EntityType<T> entity) {
        return from(entity.getJavaType());
    }

    public Root<T> getRoot() {
        rootIsGiven = true;
        return root;
    }

    @Override
    public <U> Subquery<U> subquery(Class<U> type) {
        return new SubqueryCriteria<>(this, metamodel, type);
    }

    @Override
    public <U> Subquery<U> subquery(EntityType<U> type) {
        return subquery(type.getJavaType());
    }

    @Override
    public @Nullable Predicate getRestriction() {
        return where;
    }

    @Override
    public Set<ParameterExpression<?>> getParameters() {
        return translate().parameters().keySet();
    }
}
