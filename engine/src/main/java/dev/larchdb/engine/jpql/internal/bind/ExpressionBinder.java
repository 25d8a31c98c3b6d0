package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.expression.Choice;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Part;
import dev.larchdb.engine.jpql.internal.expression.Subquery;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.SubtypeTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Binds the expressions of one query. A parameter or a literal takes its type from what stands beside it. */
final class ExpressionBinder {
    private final Ledger ledger;
    private final PathBinder paths;
    private final ConditionBinder conditions;
    private final CallBinder calls;
    private final BiFunction<Statement.Retrieval, Boolean, Subquery> subqueries;

    /** Creates the binder. The function binds a subquery, and is told whether that must select one value. */
    ExpressionBinder(Ledger ledger, Namespace names, BiFunction<Statement.Retrieval, Boolean, Subquery> subqueries) {
        this.ledger = ledger;
        this.paths = new PathBinder(ledger, names);
        this.subqueries = subqueries;
        this.conditions = new ConditionBinder(ledger, paths, this);
        this.calls = new CallBinder(names, paths, this);
    }

    Expression condition(Node node) {
        return conditions.bind(node, false);
    }

    Subquery subquery(Statement.Retrieval query, boolean oneValue) {
        return subqueries.apply(query, oneValue);
    }

    Expression value(Node node) {
        return value(node, PlainTerm.UNKNOWN);
    }

    Expression value(Node node, Term expected) {
        ledger.count(node);
        if (node instanceof Node.Name name && isEntityName(name, expected)) {
            return constant(ledger.entity(name), ledger.subtypes(), name.at());
        } else if (node instanceof Node.Call call
                && call.function().equals("type")
                && call.operands().size() == 1
                && call.operands().get(0) instanceof Node.Parameter parameter) {
            return ledger.argument(parameter, Argument.Use.VALUE, ledger.subtypes());
        } else if (paths.isPath(node)) {
            return paths.value(paths.place(node), node.at());
        } else if (node instanceof Node.Name name) {
            return named(name, expected);
        } else if (node instanceof Node.Literal literal) {
            return literal.value() == null
                    ? new Constant(null, expected)
                    : constant(literal.value(), expected, node.at());
        } else if (node instanceof Node.Parameter parameter) {
            return ledger.argument(parameter, Argument.Use.VALUE, expected);
        } else if (node instanceof Node.Call call) {
            return calls.bind(call, expected);
        } else if (node instanceof Node.Case choice) {
            return caseOf(choice, expected);
        } else if (node instanceof Node.Nested nested) {
            return subquery(nested.query(), true);
        } else if (node instanceof Node.New) {
            throw node.at().mistake("\"new\" can stand only in the select clause of the outermost query.");
        }
        return condition(node);
    }

    /** Binds a {@code nullif}, or without conditions a {@code coalesce}. A number has the type of the first that has one. */
    Choice choice(List<Expression> conditions, List<Node> nodes, Term expected, Excerpt at) {
        List<Expression> values = Typing.withExactLiterals(together(nodes, expected));
        Term common = common(values, at);
        Term first = values.stream()
                .filter(value -> !(value instanceof Argument))
                .map(Expression::term)
                .findFirst()
                .orElse(common);
        return new Choice(conditions, Typing.allAs(values, common, at), Typing.ledBy(first, common), null);
    }

    private Choice caseOf(Node.Case node, Term expected) {
        List<Expression> tests = node.whens().stream().map(this::condition).toList();
        List<Node> nodes = new ArrayList<>(node.thens());
        nodes.add(node.otherwise() != null ? node.otherwise() : new Node.Literal(node.at(), null));
        List<Expression> values = Typing.withExactLiterals(together(nodes, expected));
        Term common = common(values, node.at());
        Term attribute = values.stream()
                .map(value -> value instanceof Choice inner
                        ? inner.attribute()
                        : value instanceof Column || value instanceof Current || value instanceof Part
                                ? value.term()
                                : null)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new Choice(tests, Typing.allAs(values, common, node.at()), common, attribute);
    }

    /** Binds nodes that should be of one type: first those that have a type of their own, and then the others by that. */
    List<Expression> together(List<Node> nodes, Term expected) {
        Expression[] values = new Expression[nodes.size()];
        int[] firmness = nodes.stream().mapToInt(this::firmness).toArray();
        Term known = PlainTerm.UNKNOWN;
        for (int round = 2; round >= 0; round--) {
            for (int i = 0; i < values.length; i++) {
                if (firmness[i] == round) {
                    values[i] = value(nodes.get(i), known.equals(PlainTerm.UNKNOWN) ? expected : known);
                    known = known.equals(PlainTerm.UNKNOWN) ? values[i].term() : known;
                }
            }
        }
        return List.of(values);
    }

    static Term common(List<Expression> values, Excerpt at) {
        Term common = PlainTerm.UNKNOWN;
        for (Expression value : values) {
            common = Typing.common(common, value.term(), at);
        }
        return common;
    }

    /** Returns 2 for a node with a type of its own, 1 for a constant, which can adapt, and 0 for a parameter or null. */
    private int firmness(Node node) {
        if (node instanceof Node.Name name) {
            return paths.isPath(node) && !isEntityName(name, ledger.subtypes()) ? 2 : 1;
        } else if (node instanceof Node.Literal literal) {
            return literal.value() == null ? 0 : 1;
        } else if (node instanceof Node.Call call) {
            return call.operands().isEmpty()
                    ? 1
                    : Math.max(
                            1,
                            call.operands().stream()
                                    .mapToInt(this::firmness)
                                    .max()
                                    .orElse(1));
        }
        if (node instanceof Node.Case choice) {
            return Stream.concat(choice.thens().stream(), Stream.ofNullable(choice.otherwise()))
                    .mapToInt(this::firmness)
                    .reduce(1, Math::max);
        }
        return node instanceof Node.Parameter ? 0 : 2;
    }

    /** An alias is found whatever its case, so in {@code from Dog dog where type(dog) = Dog} the last would be one. */
    private boolean isEntityName(Node.Name name, Term expected) {
        String written = name.dotted();
        return expected instanceof SubtypeTerm
                && written != null
                && ledger.vocabulary().entity(written) != null;
    }

    private Expression named(Node.Name name, Term expected) {
        String written = String.valueOf(name.dotted());
        Expression now =
                expected.constant(written) != null ? null : CallBinder.now(written.toLowerCase(Locale.ROOT), expected);
        if (now != null) {
            return now;
        }
        Object constant = ledger.vocabulary().constant(written);
        if (constant != null) {
            return constant(constant, expected, name.at());
        }
        Object stored = expected.constant(name.name());
        if (stored != null) {
            return new Constant(stored, expected);
        } else if (expected instanceof SubtypeTerm || isEntityName(name, ledger.subtypes())) {
            return constant(ledger.entity(name), ledger.subtypes(), name.at());
        } else if (expected.stored() instanceof ValueType.EnumOf constants
                && Character.isUpperCase(name.name().charAt(0))) {
            throw name.at()
                    .mistake(expected.name() + " has no constant \"" + name.name() + "\"."
                            + Suggestion.among(name.name(), constants.constants()));
        }
        throw paths.unknown(name);
    }

    private Expression constant(Object value, Term expected, Excerpt at) {
        Term own =
                expected instanceof SubtypeTerm ? expected : ledger.vocabulary().termOf(value);
        try {
            if (!expected.equals(PlainTerm.UNKNOWN)) {
                Object stored = expected.toStored(value);
                return new Constant(
                        stored,
                        value instanceof Number && Kind.of(expected) == Kind.NUMBER ? PlainTerm.of(stored) : expected);
            }
        } catch (IllegalArgumentException e) {
            // Whoever needs the types to agree says so, and may still find a wider one for both.
        }
        try {
            return new Constant(own.toStored(value), own);
        } catch (IllegalArgumentException e) {
            throw at.mistake("This constant cannot be used: " + e.getMessage() + ".");
        }
    }
}
