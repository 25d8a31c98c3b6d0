package dev.larchdb.data.template.jpql.internal;

import dev.larchdb.data.criteria.internal.EntityQueries;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.engine.jpql.internal.parse.StatementParser;
import org.springframework.core.ResolvableType;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.util.Assert;
import org.springframework.util.ConcurrentLruCache;

/** The statements that one template has run lately, so that a text is parsed and compiled once. */
public final class JpqlStatements {
    private static final int REMEMBERED = 256;

    private final ClassVocabulary vocabulary;
    private final EntityQueries queries;
    private final ProjectionFactory proxies;
    private final ConcurrentLruCache<String, JpqlStatement> statements;

    public JpqlStatements(EntitySessions sessions, EntityQueries queries, ProjectionFactory proxies) {
        this.vocabulary = new ClassVocabulary(sessions, null);
        this.queries = queries;
        this.proxies = proxies;
        this.statements = new ConcurrentLruCache<>(REMEMBERED, this::parse);
    }

    public <T> JpqlQuery<T> query(String text, Class<T> type) {
        Assert.notNull(text, "The statement must not be null.");
        Assert.notNull(type, "The type of the results must not be null.");
        if (vocabulary.isEntity(type)) {
            vocabulary.sessions().model(type);
        }
        return new MappedJpqlQuery<>(
                MappedJpqlQuery.checked(() -> statements.get(text)), ResolvableType.forClass(type), proxies);
    }

    /** Parses a statement that the caller keeps. */
    public JpqlStatement parse(String text) {
        return new JpqlStatement(StatementParser.statement(text), text, vocabulary, queries);
    }
}
