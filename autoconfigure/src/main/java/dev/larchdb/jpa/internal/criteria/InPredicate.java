package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@code in}, whose choices may be values, collections of them, expressions, subqueries and collection attributes. */
final class InPredicate<T> extends CriteriaPredicate implements CriteriaBuilder.In<T> {
    private final CriteriaExpression<T> tested;
    private final List<@Nullable Object> choices;

    InPredicate(CriteriaExpression<T> tested) {
        this(tested, new ArrayList<>());
    }

    private InPredicate(CriteriaExpression<T> tested, List<@Nullable Object> choices) {
        super(translation -> test(tested.node(translation), choices, translation));
        this.tested = tested;
        this.choices = choices;
    }

    InPredicate<T> add(@Nullable Object choice) {
        if (choice instanceof GivenValue<?> given) {
            add(given.value());
        } else if (choice instanceof Collection<?> many && !Collection.class.isAssignableFrom(tested.getJavaType())) {
            many.forEach(this::add);
        } else {
            choices.add(choice instanceof Expression ? own(CriteriaExpression.class, choice) : choice);
        }
        return this;
    }

    private static Node test(Node value, List<@Nullable Object> choices, Translation translation) {
        List<@Nullable Object> values = new ArrayList<>();
        List<Node> listed = new ArrayList<>();
        List<Node> tests = new ArrayList<>();
        for (Object choice : choices) {
            if (choice instanceof Rows query) {
                tests.add(new Node.Quantified(AT, Relop.EQUAL, false, value, query.retrieval(translation)));
            } else if (!(choice instanceof CriteriaExpression<?> operand)) {
                values.add(choice);
            } else if (choice instanceof Path && Collection.class.isAssignableFrom(operand.getJavaType())) {
                tests.add(new Node.MemberOf(AT, value, operand.node(translation)));
            } else {
                listed.add(operand.node(translation));
            }
        }
        if (!values.isEmpty()) {
            listed.addAll(translation.values(values));
        }
        if (tests.isEmpty() || !listed.isEmpty()) {
            tests.add(new Node.In(AT, value, listed));
        }
        return tests.size() == 1 ? tests.get(0) : new Node.Junction(AT, false, tests);
    }

    @Override
    public Expression<T> getExpression() {
        return tested;
    }

    @Override
    public CriteriaBuilder.In<T> value(@Nullable T value) {
        return add(value);
    }

    @Override
    public CriteriaBuilder.In<T> value(Expression<? extends T> value) {
        return add(value);
    }
}
