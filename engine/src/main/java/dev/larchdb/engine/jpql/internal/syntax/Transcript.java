package dev.larchdb.engine.jpql.internal.syntax;

import dev.larchdb.engine.jpql.internal.syntax.Statement.Declaration;
import dev.larchdb.engine.jpql.internal.syntax.Statement.Retrieval;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives a tree that a program has built a text, so that its errors and its plans read as those of a written statement. */
public final class Transcript {
    private static final Set<String> OPERATORS = Set.of("+", "-", "*", "/", "%");

    private final StringBuilder text = new StringBuilder();

    private Transcript() {}

    /** Returns an equal tree, each of whose parts has its place in a text that says the same in JPQL. */
    public static Statement of(Statement tree) {
        Transcript out = new Transcript();
        return tree instanceof Retrieval query ? out.retrieval(query) : out.modification((Statement.Modification) tree);
    }

    private Statement modification(Statement.Modification change) {
        int start = text.length();
        Declaration target = declaration(change.assignments().isEmpty() ? "delete from " : "update ", change.target());
        List<Statement.Assignment> assignments = list(
                " set ",
                ", ",
                change.assignments(),
                each -> new Statement.Assignment((Node.Name) node(each.path()), after(" = ", each.value())));
        Node where = optional(" where ", change.where());
        return new Statement.Modification(since(start), target, assignments, where, change.versioned());
    }

    private Retrieval retrieval(Retrieval query) {
        int start = text.length();
        Statement.Rows rows = rows(query.rows());
        List<Statement.SortKey> order = list(" order by ", ", ", query.order(), key -> {
            Node value = node(key.value());
            text.append(key.descending() ? " desc" : "");
            text.append(key.nullsFirst() != key.descending() ? "" : key.nullsFirst() ? " nulls first" : " nulls last");
            return new Statement.SortKey(value, key.descending(), key.nullsFirst(), key.ignoreCase(), key.keepsRows());
        });
        Node limit = optional(" limit ", query.limit());
        Node offset = optional(" offset ", query.offset());
        return new Retrieval(since(start), rows, order, limit, offset);
    }

    private Statement.Rows rows(Statement.Rows rows) {
        int start = text.length();
        if (rows instanceof Retrieval query) {
            return bracketed("", query);
        } else if (rows instanceof Statement.Combination both) {
            Statement.Rows left = rows(both.left());
            text.append(' ')
                    .append(both.operator().name().toLowerCase(Locale.ROOT))
                    .append(both.all() ? " all " : " ");
            Statement.Rows right = rows(both.right());
            return new Statement.Combination(since(start), both.operator(), both.all(), left, right);
        }
        Statement.Select select = (Statement.Select) rows;
        List<Statement.Item> items =
                list(select.distinct() ? "select distinct " : "select ", ", ", select.items(), this::item);
        List<Declaration> from = new ArrayList<>();
        for (Declaration entry : select.from()) {
            String words = switch (entry.kind()) {
                case ROOT -> from.isEmpty() ? " from " : ", ";
                case INNER -> " join ";
                case LEFT -> " left join ";
            };
            from.add(declaration(entry.fetch() ? words + "fetch " : words, entry));
        }
        Node where = optional(" where ", select.where());
        List<Node> groups = list(" group by ", ", ", select.groups(), this::node);
        Node having = optional(" having ", select.having());
        return new Statement.Select(since(start), select.distinct(), items, from, where, groups, having);
    }

    private Statement.Item item(Statement.Item item) {
        Node value = node(item.value());
        text.append(item.alias() == null ? "" : " as " + item.alias());
        return new Statement.Item(value, item.alias());
    }

    private Declaration declaration(String words, Declaration entry) {
        Node target = after(words, entry.target());
        text.append(entry.alias() == null ? "" : " " + entry.alias());
        return new Declaration(
                target.at(), entry.kind(), entry.fetch(), target, entry.alias(), optional(" on ", entry.on()));
    }

    private Node node(Node node) {
        int start = text.length();
        if (node instanceof Node.Name name) {
            Node owner = optional("", name.owner());
            return new Node.Name(through(start, owner == null ? name.name() : "." + name.name()), owner, name.name());
        } else if (node instanceof Node.Literal literal) {
            Object value = literal.value();
            String written = value instanceof String || value instanceof Character
                    ? "'" + value.toString().replace("'", "''") + "'"
                    : String.valueOf(value);
            return new Node.Literal(through(start, written), value);
        } else if (node instanceof Node.Parameter parameter) {
            String sign = Character.isDigit(parameter.name().charAt(0)) ? "?" : ":";
            return new Node.Parameter(through(start, sign + parameter.name()), parameter.name());
        } else if (node instanceof Node.Call call) {
            boolean infix = OPERATORS.contains(call.function());
            text.append(infix ? "" : call.function()).append(call.distinct() ? "(distinct " : "(");
            List<Node> operands = list("", infix ? " " + call.function() + " " : ", ", call.operands(), this::node);
            return new Node.Call(through(start, ")"), call.function(), call.distinct(), operands);
        } else if (node instanceof Node.Nested nested) {
            Retrieval query = bracketed("", nested.query());
            return new Node.Nested(since(start), query);
        } else if (node instanceof Node.Case choice) {
            return choice(choice);
        } else if (node instanceof Node.Treat treat) {
            Node value = after("treat(", treat.value());
            Node entity = after(" as ", treat.entity());
            return new Node.Treat(through(start, ")"), value, (Node.Name) entity);
        } else if (node instanceof Node.New object) {
            List<Statement.Item> items = list("new " + object.className() + "(", ", ", object.items(), this::item);
            return new Node.New(through(start, ")"), object.className(), items);
        }
        return condition(node);
    }

    private Node choice(Node.Case choice) {
        int start = text.length();
        text.append("case");
        List<Node> whens = new ArrayList<>();
        List<Node> thens = new ArrayList<>();
        for (int i = 0; i < choice.whens().size(); i++) {
            whens.add(after(" when ", choice.whens().get(i)));
            thens.add(after(" then ", choice.thens().get(i)));
        }
        Node otherwise = optional(" else ", choice.otherwise());
        return new Node.Case(through(start, " end"), whens, thens, otherwise);
    }

    private Node condition(Node node) {
        int start = text.length();
        if (node instanceof Node.Junction junction) {
            List<Node> parts = list("(", junction.all() ? " and " : " or ", junction.parts(), this::node);
            return new Node.Junction(through(start, ")"), junction.all(), parts);
        } else if (node instanceof Node.Not not) {
            Node condition = after("not ", not.condition());
            return new Node.Not(since(start), condition);
        } else if (node instanceof Node.Compare compare) {
            Node left = node(compare.left());
            Node right = after(" " + compare.relop() + " ", compare.right());
            return new Node.Compare(since(start), compare.relop(), left, right);
        } else if (node instanceof Node.Quantified test) {
            Node left = node(test.left());
            Retrieval query = bracketed(" " + test.relop() + (test.all() ? " all " : " any "), test.query());
            return new Node.Quantified(since(start), test.relop(), test.all(), left, query);
        } else if (node instanceof Node.IsNull test) {
            Node value = node(test.value());
            return new Node.IsNull(through(start, " is null"), value);
        } else if (node instanceof Node.In in) {
            Node value = node(in.value());
            text.append(" in (");
            List<Node> choices = list("", ", ", in.choices(), this::node);
            return new Node.In(through(start, ")"), value, choices);
        } else if (node instanceof Node.Like like) {
            Node value = node(like.text());
            Node pattern = after(like.ignoreCase() ? " ilike " : " like ", like.pattern());
            Node escape = optional(" escape ", like.escape());
            return new Node.Like(since(start), value, pattern, escape, like.ignoreCase());
        } else if (node instanceof Node.IsEmpty test) {
            Node collection = node(test.collection());
            return new Node.IsEmpty(through(start, " is empty"), collection);
        } else if (node instanceof Node.MemberOf test) {
            Node value = node(test.value());
            Node collection = after(" member of ", test.collection());
            return new Node.MemberOf(since(start), value, collection);
        }
        Retrieval query = bracketed("exists ", ((Node.Exists) node).query());
        return new Node.Exists(since(start), query);
    }

    private Retrieval bracketed(String words, Retrieval query) {
        text.append(words).append('(');
        Retrieval inner = retrieval(query);
        text.append(')');
        return inner;
    }

    private <T> List<T> list(String opening, String between, List<T> parts, UnaryOperator<T> write) {
        List<T> written = new ArrayList<>(parts.size());
        for (T part : parts) {
            text.append(written.isEmpty() ? opening : between);
            written.add(write.apply(part));
        }
        return written;
    }

    private Node after(String words, Node node) {
        text.append(words);
        return node(node);
    }

    private @Nullable Node optional(String words, @Nullable Node node) {
        return node == null ? null : after(words, node);
    }

    private Excerpt through(int start, String last) {
        text.append(last);
        return since(start);
    }

    private Excerpt since(int start) {
        return new Excerpt(text, start, text.length());
    }
}
