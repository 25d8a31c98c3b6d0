package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.jpql.internal.JpqlStatement;
import dev.larchdb.data.template.jpql.internal.terms.ClassTerm;
import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement that has been checked, with all that each of its runs would otherwise have to work out. */
final class PreparedQuery {
    final JpqlStatement statement;
    final QuerySignature signature;
    final List<EntityModel<?>> hierarchies;
    final List<FetchJoin> fetches;
    final List<ResultItem> results;

    /** The columns that hold entities. */
    final List<ResultItem.Single> entities;

    private final Statement tree;
    private final ClassVocabulary vocabulary;
    private volatile @Nullable JpqlStatement withRoot;

    PreparedQuery(Statement tree, ClassVocabulary vocabulary) {
        this.tree = tree;
        this.vocabulary = vocabulary;
        this.statement = new JpqlStatement(tree, "", vocabulary, null);
        CompiledStatement compiled = statement.latest().statement();
        this.signature = QuerySignature.of(compiled.parameters());
        this.hierarchies = compiled.entities().stream()
                .<EntityModel<?>>map(term -> ((ClassTerm) term).model())
                .toList();
        this.fetches = FetchJoin.of(tree);
        this.results = compiled.results();
        this.entities = ResultItem.columns(results).stream()
                .filter(column -> column.term() instanceof ClassTerm)
                .toList();
    }

    /** Returns the statement whose entities a lock is taken on. Where only values are selected, those are of the first entity. */
    JpqlStatement locking() {
        if (!entities.isEmpty()
                || !(tree instanceof Statement.Retrieval query && query.rows() instanceof Statement.Select select)
                || select.from().isEmpty()) {
            return statement;
        }
        JpqlStatement known = withRoot;
        if (known == null) {
            Statement.Declaration root = select.from().get(0);
            List<Statement.Item> items = new ArrayList<>(select.items());
            items.add(new Statement.Item(
                    new Node.Name(root.at(), null, Objects.requireNonNullElse(root.alias(), "this")), null));
            Statement.Select wider = new Statement.Select(
                    select.at(),
                    select.distinct(),
                    items,
                    select.from(),
                    select.where(),
                    select.groups(),
                    select.having());
            known = new JpqlStatement(
                    new Statement.Retrieval(query.at(), wider, query.order(), query.limit(), query.offset()),
                    "",
                    vocabulary,
                    null);
            withRoot = known;
        }
        return known;
    }

    /** Returns the first use of a parameter that cannot take its argument, or null. */
    @Nullable
    Argument refusing(Function<String, @Nullable Object> arguments) {
        for (Argument use : statement.parameters()) {
            try {
                use.convert(arguments.apply(use.parameter()), vocabulary);
            } catch (StatementException e) {
                return use;
            }
        }
        return null;
    }
}
