package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Chance;
import dev.larchdb.engine.jpql.internal.expression.Choice;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Now;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.expression.Size;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.function.Builtin;
import dev.larchdb.engine.jpql.internal.function.Builtins;
import dev.larchdb.engine.jpql.internal.function.ReportedNumber;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.JdbcDateTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds functions, operators and aggregates. */
record CallBinder(Namespace names, PathBinder paths, ExpressionBinder values) {
    private static final Map<String, Term> NOW = Map.of(
            "current_date",
            new JdbcDateTerm(Scalar.DATE),
            "now",
            new JdbcDateTerm(Scalar.DATE_TIME),
            "localtimestamp",
            new JdbcDateTerm(Scalar.DATE_TIME),
            "curdate",
            new JdbcDateTerm(Scalar.DATE),
            "current_time",
            new JdbcDateTerm(Scalar.TIME),
            "current_timestamp",
            new JdbcDateTerm(Scalar.DATE_TIME),
            "current_instant",
            new PlainTerm(Scalar.INSTANT),
            "local_date",
            new PlainTerm(Scalar.DATE),
            "local_time",
            new PlainTerm(Scalar.TIME),
            "local_datetime",
            new PlainTerm(Scalar.DATE_TIME));

    private static final List<String> AGGREGATES = List.of("count", "sum", "avg", "min", "max");
    private static final List<String> OTHERS =
            List.of("coalesce", "nullif", "size", "function", "least", "greatest", "random");

    /** Returns the present moment for a name such as {@code current_date}, in the kind of date that it meets if it can. */
    static @Nullable Expression now(String name, Term expected) {
        Term own = NOW.get(name);
        if (own == null) {
            return null;
        }
        boolean adapts = Kind.of(own) == Kind.MOMENT
                && Kind.of(expected) == Kind.MOMENT
                && own.stored() != Scalar.DATE
                && expected.stored() != Scalar.DATE;
        return new Now(adapts ? expected : own);
    }

    Expression bind(Node.Call written, Term expected) {
        Node.Call call = Synonyms.resolved(written);
        String function = call.function();
        List<Node> operands = call.operands();
        if (AGGREGATES.contains(function)) {
            return aggregate(call);
        } else if (call.distinct()) {
            throw call.at().mistake("Only an aggregate takes \"distinct\".");
        }
        Expression now = operands.isEmpty() ? now(function, expected) : null;
        return now != null
                ? now
                : switch (function) {
                    case "coalesce" ->
                        values.choice(List.of(), counted(call, 1, Integer.MAX_VALUE), expected, call.at());
                    case "nullif" -> {
                        Node equal = new Node.Compare(
                                call.at(), Relop.EQUAL, counted(call, 2, 2).get(0), operands.get(1));
                        yield values.choice(
                                List.of(values.condition(equal)),
                                List.of(new Node.Literal(call.at(), null), operands.get(0)),
                                expected,
                                call.at());
                    }
                    case "least", "greatest" -> extreme(call, expected);
                    case "random" -> {
                        counted(call, 0, 0);
                        yield new Chance(names.sources());
                    }
                    case "size" -> size(counted(call, 1, 1).get(0));
                    case "entry" ->
                        throw call.at().mistake("entry can stand only in the select clause of the outermost query.");
                    case "function" -> {
                        if (!(counted(call, 1, Integer.MAX_VALUE).get(0) instanceof Node.Literal name
                                && name.value() instanceof String text)) {
                            throw call.at().mistake("The first operand of \"function\" is a name in quotes.");
                        }
                        yield values.value(
                                new Node.Call(
                                        call.at(),
                                        text.toLowerCase(Locale.ROOT),
                                        false,
                                        operands.subList(1, operands.size())),
                                expected);
                    }
                    default -> builtin(call, expected);
                };
    }

    private Expression builtin(Node.Call call, Term expected) {
        Builtin builtin = Builtins.find(call.function());
        if (builtin == null) {
            List<String> known = Stream.of(Builtins.names(), AGGREGATES, OTHERS, PathBinder.FUNCTIONS, NOW.keySet())
                    .flatMap(Collection::stream)
                    .sorted()
                    .toList();
            throw call.at()
                    .mistake("There is no function \"" + call.function() + "\"."
                            + Suggestion.among(call.function(), known));
        }
        List<Node> nodes = counted(call, builtin.least(), builtin.most());
        List<Expression> operands = new ArrayList<>();
        if (!Character.isLetter(call.function().charAt(0))) {
            operands.addAll(values.together(
                    nodes, Kind.of(expected) == Kind.NUMBER ? new PlainTerm(expected.stored()) : PlainTerm.UNKNOWN));
        }
        for (int i = 0; i < nodes.size(); i++) {
            Kind wanted = Kind.of(builtin.operand(i));
            if (i == operands.size()) {
                // The present moment takes the kind of date that it is compared with, also after it has been moved.
                boolean moved =
                        i == 2 && call.function().equals("timestampadd") && !(nodes.get(i) instanceof Node.Parameter);
                operands.add(values.value(
                        nodes.get(i), wanted == Kind.TEXT ? PlainTerm.STRING : moved ? expected : PlainTerm.UNKNOWN));
            }
            if (wanted != Kind.UNKNOWN) {
                Typing.require(wanted, operands.get(i), nodes.get(i).at());
            }
        }
        if (!Character.isLetter(call.function().charAt(0)) || call.function().equals("negate")) {
            operands = Typing.withExactLiterals(operands);
        }
        List<@Nullable Object> literals = new ArrayList<>();
        operands.forEach(operand -> literals.add(operand instanceof Constant constant ? constant.value() : null));
        Builtin.Resolved resolved;
        try {
            resolved = builtin.signature()
                    .resolve(operands.stream().map(Expression::term).toList(), literals);
        } catch (IllegalArgumentException e) {
            throw call.at().mistake(String.valueOf(e.getMessage()));
        }
        return new Application(call.function(), resolved, List.copyOf(operands), call.at());
    }

    /** The members of an inverse that is declared with a subtype have to be told from the others, one by one. */
    private Expression size(Node collection) {
        Plural plural = paths.plural(collection);
        if (!(plural instanceof Plural.Linked link
                && link.step() != null
                && paths.isNarrowed(link.member(), link.step().target()))) {
            return new Size(plural);
        }
        Excerpt at = collection.at();
        Statement.Select count = new Statement.Select(
                at,
                false,
                List.of(new Statement.Item(new Node.Call(at, "count"), null)),
                List.of(new Statement.Declaration(at, Statement.JoinKind.ROOT, false, collection, "size()", null)),
                null,
                List.of(),
                null);
        Node nested = new Node.Nested(at, new Statement.Retrieval(at, count, List.of(), null, null));
        return values.value(new Node.Call(at, "cast", nested, new Node.Literal(at, "integer")));
    }

    private Expression extreme(Node.Call call, Term expected) {
        Choice all = values.choice(List.of(), counted(call, 1, Integer.MAX_VALUE), expected, call.at());
        Typing.requireOrder(all.term(), call.at());
        Comparator<Object> order = Values::compare;
        Comparator<Object> wantedFirst = call.function().equals("least") ? order : order.reversed();
        return new Application(
                call.function(),
                new Builtin.Resolved(all.term(), each -> Collections.min(Arrays.asList(each), wantedFirst)),
                all.values(),
                call.at());
    }

    private Expression aggregate(Node.Call call) {
        if (names.withoutAggregates != null) {
            throw call.at()
                    .mistake("An aggregate cannot stand in " + names.withoutAggregates
                            + ". It belongs in select, having or order by.");
        } else if (names.from.isEmpty()) {
            throw call.at().mistake("An aggregate needs a from clause.");
        }
        Tally.Measure measure = Tally.Measure.valueOf(call.function().toUpperCase(Locale.ROOT));
        List<Node> operands = counted(call, measure == Tally.Measure.COUNT ? 0 : 1, 1);
        names.withoutAggregates = "another aggregate";
        Expression value = operands.isEmpty() ? new Constant(1, PlainTerm.INT) : values.value(operands.get(0));
        names.withoutAggregates = null;
        Term term = switch (measure) {
            case COUNT -> PlainTerm.LONG;
            case SUM ->
                sumOf(Typing.require(Kind.NUMBER, value, operands.get(0).at()).term());
            case AVG -> {
                Typing.require(Kind.NUMBER, value, operands.get(0).at());
                yield PlainTerm.DOUBLE;
            }
            case MIN, MAX -> {
                Typing.requireOrder(value.term(), operands.get(0).at());
                yield value.term();
            }
        };
        boolean distinct = call.distinct() && measure != Tally.Measure.MIN && measure != Tally.Measure.MAX;
        for (Summary known : names.aggregates) {
            if (known.measure() == measure
                    && known.distinct() == distinct
                    && known.value().equals(value)
                    && known.term().equals(term)) {
                return known;
            }
        }
        Summary summary = new Summary(names.aggregates.size(), measure, distinct, value, term, names.sources());
        names.aggregates.add(summary);
        return summary;
    }

    private static Term sumOf(Term term) {
        return ReportedNumber.of(sumOf(term.stored()), sumOf(ReportedNumber.reportedOf(term)));
    }

    private static ValueType sumOf(ValueType type) {
        return switch ((Scalar) type) {
            case BYTE, SHORT, INT, LONG -> Scalar.LONG;
            case FLOAT, DOUBLE -> Scalar.DOUBLE;
            default -> type;
        };
    }

    private static List<Node> counted(Node.Call call, int least, int most) {
        int count = call.operands().size();
        if (count < least || count > most) {
            String wanted = least == most
                    ? "" + least
                    : most == Integer.MAX_VALUE ? "at least " + least : least + " or " + most;
            throw call.at()
                    .mistake(call.function() + " takes " + wanted + (wanted.endsWith("1") ? " operand" : " operands")
                            + ", and has " + count + ".");
        }
        return call.operands();
    }
}
