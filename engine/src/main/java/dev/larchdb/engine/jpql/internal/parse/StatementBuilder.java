package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.grammar.JpqlParser;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Makes the tree of a statement's clauses from what the parser has recognized. */
final class StatementBuilder {
    private static final int MAX_PARTS = 60;

    private final SourceText source;
    private final NodeBuilder nodes;

    StatementBuilder(SourceText source) {
        this.source = source;
        this.nodes = new NodeBuilder(source, this::query);
    }

    Node expression(JpqlParser.ExpressionContext rule) {
        return nodes.expression(rule);
    }

    Statement statement(JpqlParser.StatementContext rule) {
        if (rule.query() != null) {
            return query(rule.query());
        }
        JpqlParser.UpdateContext update = rule.update();
        if (update == null) {
            JpqlParser.DeleteContext delete = rule.delete();
            return new Statement.Modification(
                    source.of(delete),
                    root(delete.path(), delete.alias()),
                    List.of(),
                    nodes.optional(delete.expression()),
                    false);
        }
        List<Statement.Assignment> assignments = update.assignment().stream()
                .map(each -> new Statement.Assignment(nodes.path(each.path()), nodes.expression(each.expression())))
                .toList();
        return new Statement.Modification(
                source.of(update),
                root(update.path(), update.alias()),
                assignments,
                nodes.optional(update.expression()),
                update.VERSIONED() != null);
    }

    private Statement.Retrieval query(JpqlParser.QueryContext rule) {
        Statement.Rows rows = intersection(rule.intersection());
        for (JpqlParser.UnionOrExceptContext next : few(rule.unionOrExcept())) {
            Statement.SetOperator operator =
                    next.UNION() != null ? Statement.SetOperator.UNION : Statement.SetOperator.EXCEPT;
            rows = new Statement.Combination(
                    source.of(next), operator, next.ALL() != null, rows, intersection(next.intersection()));
        }
        if (rule.limit != null && rule.fetch != null) {
            throw source.of(rule.fetch).mistake("The query has a limit already.");
        }
        return new Statement.Retrieval(
                source.of(rule),
                rows,
                rule.sortKey().stream().map(this::sortKey).toList(),
                count(rule.limit != null ? rule.limit : rule.fetch),
                count(rule.offset));
    }

    private Statement.Rows intersection(JpqlParser.IntersectionContext rule) {
        Statement.Rows rows = operand(rule.operand());
        for (JpqlParser.IntersectContext next : few(rule.intersect())) {
            rows = new Statement.Combination(
                    source.of(next),
                    Statement.SetOperator.INTERSECT,
                    next.ALL() != null,
                    rows,
                    operand(next.operand()));
        }
        return rows;
    }

    private Statement.Rows operand(JpqlParser.OperandContext rule) {
        JpqlParser.SelectContext select = rule.select();
        if (select == null) {
            return query(rule.query());
        }
        return new Statement.Select(
                source.of(select),
                select.DISTINCT() != null,
                nodes.items(select.item()),
                select.from() == null ? List.of() : from(select.from()),
                nodes.optional(select.where),
                select.groups.stream().map(nodes::expression).toList(),
                nodes.optional(select.having));
    }

    private List<Statement.Declaration> from(JpqlParser.FromContext rule) {
        List<Statement.Declaration> from = new ArrayList<>(List.of(root(rule.path(), rule.alias())));
        for (ParserRuleContext entry : few(rule.getRuleContexts(ParserRuleContext.class))) {
            if (entry instanceof JpqlParser.DeclarationContext declaration) {
                from.add(root(declaration.path(), declaration.alias()));
            } else if (entry instanceof JpqlParser.JoinContext join) {
                from.add(join(join));
            }
        }
        return from;
    }

    private Statement.Declaration root(JpqlParser.PathContext path, JpqlParser.@Nullable AliasContext alias) {
        return new Statement.Declaration(
                source.of(path), Statement.JoinKind.ROOT, false, nodes.path(path), alias(alias), null);
    }

    private Statement.Declaration join(JpqlParser.JoinContext rule) {
        if (rule.RIGHT() != null || rule.FULL() != null) {
            throw source.of(rule.getStart())
                    .mistake("JPQL has inner and left joins only. Start from the other entity, and use a left join.");
        }
        return new Statement.Declaration(
                source.of(rule),
                rule.LEFT() != null ? Statement.JoinKind.LEFT : Statement.JoinKind.INNER,
                rule.FETCH() != null,
                rule.path() != null ? nodes.path(rule.path()) : nodes.steps(nodes.treat(rule.treat()), rule.word()),
                alias(rule.alias()),
                nodes.optional(rule.expression()));
    }

    private Statement.SortKey sortKey(JpqlParser.SortKeyContext rule) {
        boolean descending = rule.DESC() != null;
        return new Statement.SortKey(
                nodes.expression(rule.expression()),
                descending,
                rule.NULLS() == null ? !descending : rule.FIRST() != null);
    }

    private @Nullable Node count(JpqlParser.@Nullable CountContext rule) {
        if (rule == null) {
            return null;
        }
        return rule.parameter() != null ? nodes.parameter(rule.parameter()) : nodes.literal(rule.getStart());
    }

    private <T extends ParserRuleContext> List<T> few(List<T> parts) {
        if (parts.size() > MAX_PARTS) {
            throw source.of(parts.get(MAX_PARTS))
                    .mistake("A query may join or combine at most " + MAX_PARTS + " parts.");
        }
        return parts;
    }

    private static @Nullable String alias(JpqlParser.@Nullable AliasContext rule) {
        return rule == null ? null : NodeBuilder.word(rule.getStop());
    }
}
