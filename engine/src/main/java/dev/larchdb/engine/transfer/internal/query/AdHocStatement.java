package dev.larchdb.engine.transfer.internal.query;

import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.commits.KeysWithLog;
import dev.larchdb.engine.jpql.internal.commits.LogType;
import dev.larchdb.engine.jpql.internal.execute.Range;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.parse.StatementParser;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.typing.Completions;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.StoredVocabulary;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement in the stored names, whose arguments are given as text. A select may name the log as well. */
public final class AdHocStatement {
    private final Keys keys;
    private final CompiledStatement compiled;

    private AdHocStatement(Keys keys, CompiledStatement compiled) {
        this.keys = keys;
        this.compiled = compiled;
    }

    /** Compiles a text for a snapshot, or for the transaction in which it is to change data. */
    public static AdHocStatement of(String text, Keys stored, History history) {
        Statement statement = StatementParser.statement(text);
        boolean selects = !(statement instanceof Statement.Modification);
        Keys keys = selects ? KeysWithLog.of(stored, history) : stored;
        Catalog catalog = Catalog.of(keys);
        Vocabulary names = selects ? new StoredVocabulary(catalog) : new WithoutLog(catalog, statement.at());
        return new AdHocStatement(keys, new CompiledStatement(statement, names, catalog));
    }

    public static Completions complete(String text, int cursor, Keys stored, History history) {
        return Completions.at(text, cursor, new StoredVocabulary(Catalog.of(KeysWithLog.of(stored, history))));
    }

    /** Returns the keys that the statement reads, to count or limit its reads. */
    public Keys keys() {
        return keys;
    }

    public boolean modifies() {
        return compiled.modifies();
    }

    /** Returns the names of the parameters, which for positional ones are their numbers. */
    public List<String> parameters() {
        return compiled.parameters().stream()
                .map(Argument::parameter)
                .distinct()
                .toList();
    }

    /** Reads each parameter's argument as the type that the statement gives it. Further arguments are left unused. */
    public Invocation with(Map<String, @Nullable String> arguments, Runnable watchdog) {
        Map<String, @Nullable Object> values = TypedArguments.read(compiled.parameters(), arguments);
        return new Invocation(values::get, Range.ALL, watchdog);
    }

    public ResultTable select(Invocation invocation) {
        return new ResultTable(
                ResultLayout.of(ResultItem.columns(compiled.results()), keys), compiled.select(keys, invocation));
    }

    public String explain(Invocation invocation) {
        return compiled.explain(keys, invocation);
    }

    /** Runs an update or a delete that was compiled for a transaction, and counts the entities that it selected. */
    public long modify(Invocation invocation) {
        return compiled.modify((KeyEditor) keys, invocation);
    }

    /** The names that an update or a delete can use. */
    private record WithoutLog(Catalog catalog, Excerpt statement) implements Vocabulary {
        @Override
        public @Nullable EntityTerm entity(String name) {
            if (name.equals(LogType.nameIn(catalog))) {
                throw statement.mistake(name + " is the log, which is read-only. Only a select can name it.");
            }
            return new StoredVocabulary(catalog).entity(name);
        }

        @Override
        public Collection<String> entityNames() {
            return new StoredVocabulary(catalog).entityNames();
        }
    }
}
