package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Subquery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A predicate: one test, or conditions of which all must hold or any. */
class Restriction extends Operand<Boolean> implements Predicate {
    /** All of a subquery's values, or any, as one side of a comparison. */
    static final class Quantifier<T> extends Operand<T> {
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

    Restriction(Function<Translation, Node> test) {
        this(BooleanOperator.AND, List.of(), test, false);
    }

    private Restriction(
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

    static Restriction junction(BooleanOperator operator, List<? extends Expression<Boolean>> parts) {
        parts.forEach(part -> own(Operand.class, part));
        return new Restriction(operator, List.copyOf(parts), null, false);
    }

    /** Returns the restriction of a clause, or null for none. */
    static @Nullable Restriction ofClause(@Nullable Expression<Boolean> condition) {
        return condition == null ? null : holding(condition);
    }

    static @Nullable Restriction ofClause(@Nullable List<Predicate> all) {
        if (all == null || all.isEmpty()) {
            return null;
        }
        return all.size() == 1 ? ofClause(all.get(0)) : junction(BooleanOperator.AND, all);
    }

    static @Nullable Restriction ofClause(Predicate @Nullable [] all) {
        return all == null ? null : ofClause(Arrays.asList(all));
    }

    /** Translates a {@code where} or an {@code on}. One that always holds is left out. */
    static @Nullable Node condition(@Nullable Restriction clause, Translation translation) {
        Node node = clause == null ? null : translation.clause(true, () -> clause.node(translation));
        return node instanceof Node.Literal literal && Boolean.TRUE.equals(literal.value()) ? null : node;
    }

    static Restriction holding(Expression<Boolean> condition) {
        Operand<?> operand = own(Operand.class, condition);
        return operand instanceof Restriction restriction ? restriction : new Restriction(operand::node);
    }

    static Restriction comparison(Relop relop, Expression<?> one, @Nullable Object other) {
        Operand<?> left = own(Operand.class, one);
        Operand<?> right = of(other);
        if (left instanceof Quantifier && !(right instanceof Quantifier)) {
            return comparison(relop.mirrored(), right, left);
        }
        return new Restriction(translation -> right instanceof Quantifier<?> values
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
            if (part instanceof Restriction inner
                    && inner.test == null
                    && !inner.negated
                    && inner.operator == operator) {
                for (int i = inner.parts.size() - 1; i >= 0; i--) {
                    open.addFirst(inner.parts.get(i));
                }
            } else {
                nodes.add(((Operand<?>) part).node(translation));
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
        return new Restriction(operator, parts, test, !negated);
    }
}
