package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Connective;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.ExistenceTest;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.ListTest;
import dev.larchdb.engine.jpql.internal.expression.MemberTest;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import dev.larchdb.engine.jpql.internal.expression.PatternTest;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.expression.QuantifiedTest;
import dev.larchdb.engine.jpql.internal.expression.Subquery;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Binds conditions. It moves each negation inward to a test, which three-valued logic allows. */
record ConditionBinder(Ledger ledger, PathBinder paths, ExpressionBinder values) {
    Expression bind(Node node, boolean negated) {
        ledger.count(node);
        if (node instanceof Node.Not not) {
            return bind(not.condition(), !negated);
        } else if (node instanceof Node.Junction junction) {
            return new Connective(
                    junction.all() != negated,
                    junction.parts().stream().map(part -> bind(part, negated)).toList());
        } else if (node instanceof Node.Compare compare) {
            return comparison(
                    negated ? compare.relop().opposite() : compare.relop(), compare.left(), compare.right(), node.at());
        } else if (node instanceof Node.IsNull test) {
            return nullTest(test.value(), negated);
        } else if (node instanceof Node.In in) {
            return listTest(in, negated);
        } else if (node instanceof Node.Like like) {
            Expression escape = like.escape() == null ? null : text(like.escape());
            return new PatternTest(
                    text(like.text()), text(like.pattern()), escape, like.ignoreCase(), negated, node.at());
        } else if (node instanceof Node.IsEmpty test) {
            return new Comparison(
                    negated ? Relop.GREATER : Relop.EQUAL,
                    values.value(new Node.Call(node.at(), "size", test.collection())),
                    new Constant(0, PlainTerm.INT));
        } else if (node instanceof Node.MemberOf test) {
            Plural plural = paths.plural(test.collection());
            Expression value = values.value(test.value(), plural.member());
            Typing.common(plural.member(), value.term(), node.at());
            return new MemberTest(Typing.comparable(value, plural.member(), node.at()), plural, negated);
        } else if (node instanceof Node.Exists test) {
            return new ExistenceTest(values.subquery(test.query(), false), negated);
        } else if (node instanceof Node.Quantified test) {
            return quantified(test, negated);
        }
        Expression truth = values.value(node, PlainTerm.BOOLEAN);
        Object converted =
                Kind.of(truth.term()) == Kind.TRUTH ? null : truth.term().constant(String.valueOf(!negated));
        if (converted != null && !(truth.term().stored() instanceof ValueType.EnumOf)) {
            return new Comparison(Relop.EQUAL, truth, new Constant(converted, truth.term()));
        }
        Typing.require(Kind.TRUTH, truth, node.at());
        return new Comparison(Relop.EQUAL, truth, new Constant(!negated, PlainTerm.BOOLEAN));
    }

    private Expression comparison(Relop relop, Node left, Node right, Excerpt at) {
        List<Expression> sides = values.together(List.of(left, right), PlainTerm.UNKNOWN);
        Term common = ExpressionBinder.common(sides, at);
        if (relop.needsOrder()) {
            Typing.requireOrder(common, left.at());
        }
        return new Comparison(
                relop, Typing.comparable(sides.get(0), common, at), Typing.comparable(sides.get(1), common, at));
    }

    private Expression nullTest(Node node, boolean negated) {
        if (node instanceof Node.Name && paths.isPath(node) && paths.place(node) instanceof PathEnd.AtLink link) {
            return new NullTest(Column.of(paths.crossed(link, node.at(), false)), negated);
        }
        return new NullTest(
                node instanceof Node.Parameter parameter
                        ? ledger.argument(parameter, Argument.Use.PRESENCE, PlainTerm.UNKNOWN)
                        : values.value(node),
                negated);
    }

    private Expression listTest(Node.In in, boolean negated) {
        List<Node> fixed = in.choices().stream()
                .filter(each -> !(each instanceof Node.Parameter))
                .toList();
        List<Expression> bound = values.together(
                Stream.concat(Stream.of(in.value()), fixed.stream()).toList(), PlainTerm.UNKNOWN);
        Term common = ExpressionBinder.common(bound, in.at());
        Expression value = Typing.comparable(bound.get(0), common, in.at());
        List<Expression> choices = new ArrayList<>();
        List<Expression> tests = new ArrayList<>();
        for (Expression each : bound.subList(1, bound.size())) {
            Expression choice = Typing.comparable(each, common, in.at());
            if (choice.sources() == 0) {
                choices.add(choice);
            } else {
                tests.add(new Comparison(negated ? Relop.NOT_EQUAL : Relop.EQUAL, value, choice));
            }
        }
        for (Node each : in.choices()) {
            if (each instanceof Node.Parameter parameter) {
                choices.add(ledger.argument(parameter, Argument.Use.LIST, value.term()));
            }
        }
        if (tests.isEmpty() || !choices.isEmpty()) {
            tests.add(new ListTest(value, choices, negated));
        }
        return tests.size() == 1 ? tests.get(0) : new Connective(negated, tests);
    }

    private Expression quantified(Node.Quantified test, boolean negated) {
        Subquery query = values.subquery(test.query(), true);
        Expression value = values.value(test.left(), query.term());
        Term common = Typing.common(query.term(), value.term(), test.at());
        if (Kind.of(common).isTemporal()
                && Kind.of(query.term()).isTemporal()
                && !common.stored().equals(query.term().stored())) {
            throw test.at()
                    .mistake("The subquery gives the type " + query.term().name() + ". Cast its value to "
                            + common.name() + ".");
        } else if (test.relop().needsOrder()) {
            Typing.requireOrder(common, test.left().at());
        }
        return new QuantifiedTest(
                negated ? test.relop().opposite() : test.relop(),
                test.all() != negated,
                Typing.comparable(value, common, test.at()),
                query);
    }

    private Expression text(Node node) {
        return Typing.require(Kind.TEXT, values.value(node, PlainTerm.STRING), node.at());
    }
}
