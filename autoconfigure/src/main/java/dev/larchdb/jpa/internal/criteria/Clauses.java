package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.From;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Selection;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The clauses that a query and a subquery both have.  */
final class Clauses {
    private final Metamodel metamodel;
    private final List<RootEntry<?>> roots = new ArrayList<>(1);
    private final List<FromEntry<?, ?>> correlated = new ArrayList<>(0);
    private List<CriteriaExpression<?>> groups = List.of();

    @Nullable
    CriteriaPredicate where;

    @Nullable
    CriteriaPredicate having;

    boolean distinct;

    Clauses(Metamodel metamodel) {
        this.metamodel = metamodel;
    }

    Metamodel metamodel() {
        return metamodel;
    }

    <X> Root<X> from(Class<X> entity) {
        RootEntry<X> root = new RootEntry<>(metamodel, entity);
        roots.add(root);
        return root;
    }

    @SuppressWarnings("unchecked") // A view is of its original's class.
    <F extends From<?, ?>> F correlate(F outer) {
        FromEntry<?, ?> view = Selected.own(FromEntry.class, outer).correlated();
        correlated.add(view);
        return (F) view;
    }

    Set<Root<?>> roots() {
        return new LinkedHashSet<>(roots);
    }

    Set<Join<?, ?>> correlatedJoins() {
        return correlated.stream()
                .filter(Join.class::isInstance)
                .<Join<?, ?>>map(Join.class::cast)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    void groupBy(List<Expression<?>> keys) {
        groups = keys.stream()
                .<CriteriaExpression<?>>map(key -> Selected.own(CriteriaExpression.class, key))
                .toList();
    }

    List<Expression<?>> groups() {
        return new ArrayList<>(groups);
    }

    /** Returns what is selected: what was given, or else the first root. */
    List<Selection<?>> selected(@Nullable Selection<?> given) {
        if (given instanceof Compound<?> compound && compound.isRow()) {
            return compound.getCompoundSelectionItems();
        } else if (given != null) {
            return List.of(given);
        }
        return List.of(Stream.concat(roots.stream(), correlated.stream())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("The criteria query has no root. Call from(...) on it.")));
    }

    Statement.Select select(@Nullable Selection<?> selection, Translation translation) {
        List<Statement.Declaration> from = translation.begin();
        List<Node> conditions = new ArrayList<>(1);
        for (RootEntry<?> root : roots) {
            from.add(root.declareAsRoot(translation));
            root.declareJoins(from, translation);
        }
        for (FromEntry<?, ?> view : correlated) {
            if (from.isEmpty() && !view.canBeginWithJoins() && view.entryType() instanceof EntityType) {
                // A left join needs something on its left, so the outer entity is found once more.
                Node outer = ((FromEntry<?, ?>) view.getCorrelationParent()).node(translation);
                from.add(view.declareAsRoot(translation));
                conditions.add(new Node.Compare(AT, Relop.EQUAL, view.node(translation), outer));
            }
            view.declareJoins(from, translation);
        }
        Node own = CriteriaPredicate.condition(where, translation);
        if (own != null) {
            conditions.add(own);
        }
        Node all = conditions.size() > 1
                ? new Node.Junction(AT, true, conditions)
                : conditions.isEmpty() ? null : conditions.get(0);
        Statement.Select select = translation.clause(
                false,
                () -> new Statement.Select(
                        AT,
                        distinct,
                        Compound.items(selected(selection), translation),
                        from,
                        all,
                        CriteriaExpression.nodes(groups, translation),
                        having == null ? null : having.node(translation)));
        from.replaceAll(translation::narrowed);
        return select;
    }
}
