package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Subquery;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A predicate: one test, or conditions of which all must hold or any. */
class CriteriaPredicate extends CriteriaExpression<Boolean> implements Predicate {
    /** All of a subquery's values, or any, as one side of a comparison. */
    static final class Quantifier<T> extends CriteriaExpression<T> {
        private final Rows query;
        private final boolean all;

        Quantifier(Subquery<T> query, boolean all) {
            super(query.getJavaType());
            this.query = own(Rows.class, query);
            this.all = all;
        }

        @Override
        Node translate(Translation translation) {
            throw new IllegalArgumentException("all, any and some can stand only on one side of a comparison.");
        }
    }

    private final BooleanOperator operator;
    private final List<Expression<Boolean>> parts;
    private final @Nullable Function<Translation, Node> test;
    private final boolean negated;

    CriteriaPredicate(Function<Translation, Node> test) {
        this(BooleanOperator.AND, List.of(), test, false);
    }

    private CriteriaPredicate(
            BooleanOperator operator,
            List<Expression<Boolean>> parts,
            @Nullable Function<Translation, Node> test,
            boolean negated) {
        super(Boolean.class);
        this.operator = operator;
        this.parts = parts;
        this.test = test;
        this.negated = negated;
    }

    static CriteriaPredicate junction(BooleanOperator operator, List<? extends Expression<Boolean>> parts) {
        parts.forEach(part -> own(CriteriaExpression.class, part));
        return new CriteriaPredicate(operator, List.copyOf(parts), null, false);
    }

    /** Returns the restriction of a clause, or null for none. */
    static @Nullable CriteriaPredicate ofClause(@Nullable Expression<Boolean> condition) {
        return condition == null ? null : holding(condition);
    }

    static @Nullable CriteriaPredicate ofClause(@Nullable List<Predicate> all) {
        if (all == null || all.isEmpty()) {
            return null;
        }
        return all.size() == 1 ? ofClause(all.get(0)) : junction(BooleanOperator.AND, all);
    }

    static @Nullable CriteriaPredicate ofClause(Predicate @Nullable [] all) {
        return all == null ? null : ofClause(Arrays.asList(all));
    }

    /** Translates a {@code where} or an {@code on}. One that always holds is left out. */
    static @Nullable Node condition(@Nullable CriteriaPredicate clause, Translation translation) {
        Node node = clause == null ? null : translation.clause(true, () -> clause.node(translation));
        return node instanceof Node.Literal literal && Boolean.TRUE.equals(literal.value()) ? null : node;
    }

    static CriteriaPredicate holding(Expression<Boolean> condition) {
        CriteriaExpression<?> operand = own(CriteriaExpression.class, condition);
        return operand instanceof CriteriaPredicate restriction ? restriction : new CriteriaPredicate(operand::node);
    }

    static CriteriaPredicate comparison(Relop relop, Expression<?> one, @Nullable Object other) {
        CriteriaExpression<?> left = own(CriteriaExpression.class, one);
        // An argument must take the other side's kind of date, where a literal can also widen that side.
        boolean finer = other instanceof LocalDateTime && LocalDate.class.equals(left.getJavaType());
        CriteriaExpression<?> right =
                finer ? computed(LocalDateTime.class, translation -> Translation.literal(other)) : of(other);
        if (left instanceof Quantifier && !(right instanceof Quantifier)) {
            return comparison(relop.mirrored(), right, left);
        }
        return new CriteriaPredicate(translation -> right instanceof Quantifier<?> values
                ? new Node.Quantified(
                        AT, relop, values.all, left.node(translation), values.query.retrieval(translation))
                : new Node.Compare(AT, relop, left.node(translation), right.node(translation)));
    }

    @Override
    Node translate(Translation translation) {
        Node node = test != null ? test.apply(translation) : flattened(translation);
        return negated ? new Node.Not(AT, node) : node;
    }

    /** A program that adds one condition at a time nests them as deeply as they are many, so this does not recurse. */
    private Node flattened(Translation translation) {
        List<Node> nodes = new ArrayList<>();
        Deque<Expression<Boolean>> open = new ArrayDeque<>(parts);
        while (!open.isEmpty()) {
            Expression<Boolean> part = open.removeFirst();
            if (part instanceof CriteriaPredicate inner
                    && inner.test == null
                    && !inner.negated
                    && inner.operator == operator) {
                for (int i = inner.parts.size() - 1; i >= 0; i--) {
                    open.addFirst(inner.parts.get(i));
                }
            } else {
                nodes.add(((CriteriaExpression<?>) part).node(translation));
            }
        }
        boolean all = operator == BooleanOperator.AND;
        if (nodes.size() > 1) {
            return new Node.Junction(AT, all, nodes);
        }
        return nodes.isEmpty() ? Translation.literal(all) : nodes.get(0);
    }

    @Override
    public BooleanOperator getOperator() {
        return operator;
    }

    @Override
    public boolean isNegated() {
        return negated;
    }

    @Override
    public List<Expression<Boolean>> getExpressions() {
        return new ArrayList<>(parts);
    }

    @Override
    public Predicate not() {
        return new CriteriaPredicate(operator, parts, test, !negated);
    }
}
