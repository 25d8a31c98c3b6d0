package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.grammar.JpqlLexer;
import dev.larchdb.engine.jpql.internal.grammar.JpqlParser;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Makes the trees of expressions from what the parser has recognized. */
final class NodeBuilder {
    /** Each operator in a row makes the tree deeper, and those who walk it recurse. */
    private static final int MAX_DEPTH = 200;

    private final SourceText source;
    private final Function<JpqlParser.QueryContext, Statement.Retrieval> queries;
    private int depth;
    private int unnumbered;

    NodeBuilder(SourceText source, Function<JpqlParser.QueryContext, Statement.Retrieval> queries) {
        this.source = source;
        this.queries = queries;
    }

    static String word(Token token) {
        String text = token.getText();
        return token.getType() == JpqlLexer.QUOTED_IDENTIFIER
                ? text.substring(1, text.length() - 1).replace("``", "`")
                : text;
    }

    @Nullable
    Node optional(JpqlParser.@Nullable ExpressionContext rule) {
        return rule == null ? null : expression(rule);
    }

    Node expression(JpqlParser.ExpressionContext rule) {
        return deeper(
                rule,
                1,
                () -> junction(
                        rule,
                        false,
                        rule.conjunction(),
                        each -> junction(each, true, each.negation(), this::negation)));
    }

    List<Statement.Item> items(List<JpqlParser.ItemContext> rules) {
        return rules.stream()
                .map(item -> new Statement.Item(
                        expression(item.expression()), item.getChildCount() > 1 ? word(item.getStop()) : null))
                .toList();
    }

    Node.Name path(JpqlParser.PathContext rule) {
        List<JpqlParser.WordContext> words = rule.word();
        Node first = new Node.Name(source.of(words.get(0)), null, word(rule.getStart()));
        return (Node.Name) steps(first, words.subList(1, words.size()));
    }

    Node steps(Node start, List<JpqlParser.WordContext> words) {
        Node path = start;
        for (JpqlParser.WordContext word : words) {
            path = new Node.Name(source.of(word), path, word(word.getStart()));
        }
        Node whole = path;
        return words.isEmpty() ? start : deeper(words.get(words.size() - 1), words.size(), () -> whole);
    }

    Node treat(JpqlParser.TreatContext rule) {
        return new Node.Treat(source.of(rule), expression(rule.expression()), path(rule.path()));
    }

    Node parameter(JpqlParser.ParameterContext rule) {
        String name = rule.getText().substring(1);
        return new Node.Parameter(source.of(rule), name.isEmpty() ? String.valueOf(++unnumbered) : name);
    }

    Node literal(Token token) {
        return literal(source.of(token), () -> switch (token.getType()) {
            case JpqlLexer.STRING -> Literals.text(token.getText());
            case JpqlLexer.NUMBER -> Literals.number(token.getText());
            case JpqlLexer.NULL -> null;
            default -> token.getType() == JpqlLexer.TRUE;
        });
    }

    private static Node literal(Excerpt at, Supplier<@Nullable Object> value) {
        try {
            return new Node.Literal(at, value.get());
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
            throw at.mistake("This literal cannot be read: " + e.getMessage() + ".");
        }
    }

    private <T> Node junction(ParserRuleContext rule, boolean all, List<T> parts, Function<T, Node> build) {
        return parts.size() == 1
                ? build.apply(parts.get(0))
                : new Node.Junction(
                        source.of(rule), all, parts.stream().map(build).toList());
    }

    private Node negation(JpqlParser.NegationContext rule) {
        Node node = concatenation(rule.concatenation());
        JpqlParser.TestContext test = rule.test();
        if (test != null) {
            Excerpt at = source.between(rule.concatenation().getStart(), test.getStop());
            node = test(at, node, test);
            node = test.getToken(JpqlLexer.NOT, 0) != null ? new Node.Not(at, node) : node;
        }
        return rule.NOT().size() % 2 == 1 ? new Node.Not(source.of(rule), node) : node;
    }

    private Node test(Excerpt at, Node value, JpqlParser.TestContext rule) {
        if (rule instanceof JpqlParser.ComparisonContext comparison) {
            Relop relop = Relop.of(comparison.operator.getText());
            return comparison.query() != null
                    ? new Node.Quantified(at, relop, comparison.ALL() != null, value, queries.apply(comparison.query()))
                    : new Node.Compare(at, relop, value, concatenation(comparison.concatenation()));
        } else if (rule instanceof JpqlParser.IsContext is) {
            if (is.NULL() != null || is.EMPTY() != null) {
                return is.NULL() != null ? new Node.IsNull(at, value) : new Node.IsEmpty(at, value);
            }
            Node equal = new Node.Compare(at, Relop.EQUAL, value, literal(is.getStop()));
            return new Node.Junction(at, true, List.of(new Node.Not(at, new Node.IsNull(at, value)), equal));
        } else if (rule instanceof JpqlParser.DiffersContext differs) {
            return Spellings.distinctFrom(at, value, concatenation(differs.concatenation()));
        } else if (rule instanceof JpqlParser.AmongContext among) {
            return among.ELEMENTS() != null
                    ? new Node.MemberOf(at, value, path(among.path()))
                    : Spellings.amongIndices(at, value, path(among.path()));
        } else if (rule instanceof JpqlParser.BetweenContext between) {
            return new Node.Junction(
                    at,
                    true,
                    List.of(
                            new Node.Compare(at, Relop.AT_LEAST, value, concatenation(between.concatenation(0))),
                            new Node.Compare(at, Relop.AT_MOST, value, concatenation(between.concatenation(1)))));
        } else if (rule instanceof JpqlParser.LikeContext like) {
            Node pattern = concatenation(like.concatenation(0));
            Node escape = like.ESCAPE() == null ? null : concatenation(like.concatenation(1));
            return new Node.Like(at, value, pattern, escape, like.ILIKE() != null);
        } else if (rule instanceof JpqlParser.InContext in) {
            if (in.query() != null) {
                return new Node.Quantified(at, Relop.EQUAL, false, value, queries.apply(in.query()));
            }
            return new Node.In(
                    at, value, in.parameter() != null ? List.of(parameter(in.parameter())) : all(in.expression()));
        }
        return new Node.MemberOf(at, value, concatenation(((JpqlParser.MemberContext) rule).concatenation()));
    }

    private Node concatenation(JpqlParser.ConcatenationContext rule) {
        List<Node> parts = new ArrayList<>();
        for (JpqlParser.SumContext sum : rule.sum()) {
            parts.add(sum(sum));
        }
        return parts.size() == 1 ? parts.get(0) : new Node.Call(source.of(rule), "concat", false, parts);
    }

    private Node sum(JpqlParser.SumContext rule) {
        return deeper(rule, rule.summand().size(), () -> {
            Node node = product(rule.product());
            for (JpqlParser.SummandContext next : rule.summand()) {
                Excerpt at = source.between(rule.getStart(), next.getStop());
                Node amount = product(next.product());
                String sign = next.operator.getText();
                node = next.UNIT() == null
                        ? new Node.Call(at, sign, node, amount)
                        : new Node.Call(
                                at,
                                "timestampadd",
                                keyword(next.getStop()),
                                sign.equals("-") ? new Node.Call(amount.at(), "negate", amount) : amount,
                                node);
            }
            return node;
        });
    }

    private Node product(JpqlParser.ProductContext rule) {
        List<JpqlParser.SignedContext> factors = rule.signed();
        return deeper(rule, rule.operators.size(), () -> {
            Node node = signed(factors.get(0));
            for (int i = 1; i < factors.size(); i++) {
                node = new Node.Call(
                        source.between(rule.getStart(), factors.get(i).getStop()),
                        rule.operators.get(i - 1).getText(),
                        node,
                        signed(factors.get(i)));
            }
            return node;
        });
    }

    private Node signed(JpqlParser.SignedContext rule) {
        boolean negative =
                rule.signs.stream().filter(sign -> sign.getText().equals("-")).count() % 2 == 1;
        Node node = steps(deeper(rule, rule.word().size(), () -> primary(rule.primary())), rule.word());
        return negative ? new Node.Call(source.of(rule), "negate", node) : node;
    }

    private Node primary(JpqlParser.PrimaryContext rule) {
        Excerpt at = source.of(rule);
        if (rule instanceof JpqlParser.NameContext) {
            return new Node.Name(at, null, word(rule.getStart()));
        } else if (rule instanceof JpqlParser.LiteralContext) {
            return literal(rule.getStart());
        } else if (rule instanceof JpqlParser.EscapedLiteralContext escaped) {
            return escapedLiteral(at, escaped);
        } else if (rule instanceof JpqlParser.ArgumentContext argument) {
            return parameter(argument.parameter());
        } else if (rule instanceof JpqlParser.SubqueryContext subquery) {
            return new Node.Nested(at, queries.apply(subquery.query()));
        } else if (rule instanceof JpqlParser.BracketedContext bracketed) {
            Node inner = expression(bracketed.expression());
            return bracketed.UNIT() == null ? inner : Spellings.differenceIn(at, keyword(bracketed.getStop()), inner);
        } else if (rule instanceof JpqlParser.OccupiedContext occupied) {
            return new Node.Not(at, new Node.IsEmpty(at, path(occupied.path())));
        } else if (rule instanceof JpqlParser.ExistsContext exists) {
            return new Node.Exists(at, queries.apply(exists.query()));
        } else if (rule instanceof JpqlParser.ChoiceContext choice) {
            return choice(at, choice);
        } else if (rule instanceof JpqlParser.InstanceContext instance) {
            return new Node.New(at, instance.path().getText(), items(instance.item()));
        } else if (rule instanceof JpqlParser.DowncastContext downcast) {
            return treat(downcast.treat());
        }
        return call(at, rule);
    }

    /** The cast gives a result the type of {@code java.sql} that such a literal has. */
    private static Node escapedLiteral(Excerpt at, JpqlParser.EscapedLiteralContext rule) {
        String kind = rule.IDENTIFIER().getText().toLowerCase(Locale.ROOT);
        Node value = literal(
                at, () -> Literals.temporal(kind, Literals.text(rule.STRING().getText())));
        return new Node.Call(
                at,
                "cast",
                value,
                new Node.Literal(at, kind.equals("d") ? "date" : kind.equals("t") ? "time" : "timestamp"));
    }

    private Node choice(Excerpt at, JpqlParser.ChoiceContext rule) {
        Node subject = optional(rule.subject);
        List<Node> whens = new ArrayList<>();
        List<Node> thens = new ArrayList<>();
        for (int i = 0; i < rule.whens.size(); i++) {
            Node when = expression(rule.whens.get(i));
            whens.add(subject == null ? when : new Node.Compare(when.at(), Relop.EQUAL, subject, when));
            thens.add(expression(rule.thens.get(i)));
        }
        return new Node.Case(at, whens, thens, optional(rule.otherwise));
    }

    private Node call(Excerpt at, JpqlParser.PrimaryContext rule) {
        if (rule instanceof JpqlParser.CastContext cast) {
            List<Node> operands = new ArrayList<>(
                    List.of(expression(cast.expression()), keyword(cast.path().getStop())));
            cast.NUMBER().forEach(size -> operands.add(literal(size.getSymbol())));
            return new Node.Call(at, "cast", false, operands);
        } else if (rule instanceof JpqlParser.ExtractContext extract) {
            String part = extract.word().stream()
                    .map(each -> each.getText().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(" of "));
            return new Node.Call(at, "extract", expression(extract.expression()), new Node.Literal(at, part));
        } else if (rule instanceof JpqlParser.FormattedContext format) {
            return new Node.Call(
                    at,
                    "format",
                    expression(format.expression()),
                    literal(format.STRING().getSymbol()));
        } else if (rule instanceof JpqlParser.PositionContext position) {
            return new Node.Call(
                    at, "locate", concatenation(position.concatenation(0)), concatenation(position.concatenation(1)));
        } else if (rule instanceof JpqlParser.TrimContext trim) {
            Node character = trim.character == null ? new Node.Literal(at, " ") : expression(trim.character);
            String side = trim.LEADING() != null ? "leading" : trim.TRAILING() != null ? "trailing" : "both";
            return new Node.Call(at, "trim", expression(trim.text), character, new Node.Literal(at, side));
        } else if (rule instanceof JpqlParser.NowContext now) {
            return new Node.Call(at, "local_" + now.word().getText().toLowerCase(Locale.ROOT));
        }
        JpqlParser.CallContext call = (JpqlParser.CallContext) rule;
        Node.Call plain = new Node.Call(
                at, word(call.getStart()).toLowerCase(Locale.ROOT), call.DISTINCT() != null, all(call.expression()));
        return call.filter() == null
                ? plain
                : Spellings.filtered(plain, expression(call.filter().expression()));
    }

    private Node keyword(Token token) {
        return new Node.Literal(source.of(token), token.getText().toLowerCase(Locale.ROOT));
    }

    private List<Node> all(List<JpqlParser.ExpressionContext> rules) {
        return rules.stream().map(this::expression).toList();
    }

    private Node deeper(ParserRuleContext rule, int levels, Supplier<Node> build) {
        depth += levels;
        if (depth > MAX_DEPTH) {
            throw source.of(rule).mistake("An expression may be at most " + MAX_DEPTH + " operators and steps deep.");
        }
        Node node = build.get();
        depth -= levels;
        return node;
    }
}
