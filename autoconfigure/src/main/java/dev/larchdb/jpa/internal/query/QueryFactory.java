package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.engine.jpql.internal.parse.StatementParser;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.syntax.Transcript;
import dev.larchdb.jpa.internal.criteria.CriteriaStatement;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.Query;
import jakarta.persistence.TypedQuery;
import jakarta.persistence.TypedQueryReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.util.Assert;
import org.springframework.util.ConcurrentLruCache;

/** Makes the queries of one persistence unit. It keeps the latest statements compiled, and all threads share it. */
public final class QueryFactory {
    /** Each sort of each repository method is a text of its own. */
    private static final int REMEMBERED = 2048;

    private final ConcurrentLruCache<String, PreparedQuery> texts;
    private final ConcurrentLruCache<Statement, PreparedQuery> trees;
    private final NamedQueries named = new NamedQueries();

    public QueryFactory(EntityMappings mappings) {
        ClassVocabulary vocabulary = new ClassVocabulary(mappings.sessions(), new UnitTables(mappings));
        this.texts = new ConcurrentLruCache<>(
                REMEMBERED, text -> new PreparedQuery(StatementParser.statement(text), vocabulary));
        this.trees = new ConcurrentLruCache<>(REMEMBERED, tree -> new PreparedQuery(Transcript.of(tree), vocabulary));
    }

    /** Takes up the named queries of some classes, and returns a sentence for each that cannot work. */
    public List<String> declare(Collection<Class<?>> classes) {
        List<String> problems = new ArrayList<>();
        classes.forEach(type -> named.declare(type, texts::get, problems::add));
        return problems;
    }

    public <T> TypedQuery<T> ofText(QueryOwner owner, String text, Class<T> type) {
        Assert.notNull(text, "The statement must not be null.");
        PreparedQuery prepared = texts.get(text);
        return new LarchQuery<>(
                owner,
                QueryForm.of(prepared, type, List.of()),
                new QueryArguments(prepared.signature, Map.of()),
                new QuerySettings());
    }

    /** Makes a query of a criteria select, update or delete as it is now. */
    public <T> TypedQuery<T> ofCriteria(QueryOwner owner, Object criteria) {
        CriteriaStatement built = CriteriaStatement.of(criteria);
        PreparedQuery prepared = trees.get(built.tree());
        built.arguments().replaceAll(prepared.signature::accepted);
        return new LarchQuery<>(
                owner,
                QueryForm.of(prepared, built.rowType(), built.selections()),
                new QueryArguments(prepared.signature.showing(built.parameters()), built.arguments()),
                new QuerySettings());
    }

    /** Makes a named query. With {@code Object} as the type, its results are those that it declares. */
    public <T> TypedQuery<T> ofName(QueryOwner owner, String name, Class<T> type) {
        QueryTemplate template = name == null ? null : named.find(name);
        if (template == null && name != null && named.isNative(name)) {
            return new SqlQuery(owner, name).proxy();
        } else if (template == null) {
            throw new IllegalArgumentException("There is no query called \"" + name + "\"."
                    + Suggestion.among(String.valueOf(name), named.names()));
        }
        QueryForm form = type.isAssignableFrom(template.form().resultType())
                ? template.form()
                : QueryForm.of(template.form().prepared(), type, List.of());
        return new LarchQuery<>(
                owner,
                form,
                new QueryArguments(template.signature(), template.held()),
                template.settings().copy());
    }

    @SuppressWarnings("unchecked") // Results of a subtype are results of T.
    public <T> TypedQuery<T> ofReference(QueryOwner owner, TypedQueryReference<T> reference) {
        TypedQuery<T> query = ofName(owner, reference.getName(), (Class<T>) reference.getResultType());
        reference.getHints().forEach(query::setHint);
        return query;
    }

    public void addNamed(String name, Query query) {
        named.add(name, query.unwrap(LarchQuery.class).template());
    }

    public <R> Map<String, TypedQueryReference<R>> namedQueries(Class<R> type) {
        return named.references(type);
    }
}
