package dev.larchdb.data.template.jpql.internal;

import dev.larchdb.data.criteria.internal.EntityQueries;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.template.jpql.internal.result.RowMapper;
import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;
import org.springframework.util.ConcurrentLruCache;

/**
 * A parsed statement, with what it has been compiled to. It is compiled again only when the schema changes, and once for
 * each sort that is added to it.
 */
public final class JpqlStatement {
    /** Sorts may come from a request's parameters, so only so many are remembered. */
    private static final int REMEMBERED_SORTS = 64;

    private static final Pattern NAME = Pattern.compile("(?U)`((?:[^`]++|``)++)`|[\\w$.]+");

    /** The statement in one schema, and the ways from its rows to each type that has been asked for. */
    public record Compiled(CompiledStatement statement, Map<ResolvableType, RowMapper> mappers) {}

    private final Statement tree;
    private final String text;
    private final ClassVocabulary vocabulary;
    private final @Nullable EntityQueries queries;
    private final ConcurrentLruCache<List<Sort.Order>, JpqlStatement> sorted;

    /** The classes that the text names, once it has compiled. */
    private volatile @Nullable List<Class<?>> named;

    private volatile @Nullable Compiled compiled;

    /** Creates the statement. Without {@code queries}, an entity cannot be given as a projection of it. */
    public JpqlStatement(Statement tree, String text, ClassVocabulary vocabulary, @Nullable EntityQueries queries) {
        this.tree = tree;
        this.text = text;
        this.vocabulary = vocabulary;
        this.queries = queries;
        this.sorted = new ConcurrentLruCache<>(
                REMEMBERED_SORTS, keys -> new JpqlStatement(SortKeys.added(tree, keys), text, vocabulary, queries));
    }

    /** Tells whether this is an update or a delete. */
    public boolean modifies() {
        return tree instanceof Statement.Modification;
    }

    /** Returns each use of a parameter, and fails if the statement does not suit the classes. */
    public List<Argument> parameters() {
        return latest().statement().parameters();
    }

    /** Fails unless this can give the total of a page. */
    public void checkCounts() {
        List<ResultItem> results = latest().statement().results();
        if (results.size() != 1
                || !(results.get(0) instanceof ResultItem.Single total)
                || Kind.of(total.term()) != Kind.NUMBER) {
            throw tree.at().mistake("A count query must select one number, such as count(t).");
        }
    }

    /** Fails unless the rows can be given as a type. */
    public void checkResults(ResolvableType type) {
        mapper(latest(), type);
    }

    /** Fails now unless this is a select that gives entities. */
    public void checkLockable() {
        latest().statement().requireLockable();
    }

    @Override
    public String toString() {
        return tree.at().toString();
    }

    /**
     * Tells whether a range of rows may give fewer results. It does where a row is one entity, which a join repeats or which
     * several rows link to.
     */
    boolean mayRepeat(List<ResultItem> results) {
        Statement.Select first = tree instanceof Statement.Retrieval query ? SortKeys.firstSelect(query) : null;
        return first != null
                && !first.distinct()
                && results.size() == 1
                && results.get(0) instanceof ResultItem.Single only
                && Kind.of(only.term()) == Kind.ENTITY
                && !selectsItsOnlyEntity(first);
    }

    boolean hasGroups() {
        return tree instanceof Statement.Retrieval query
                && !SortKeys.firstSelect(query).groups().isEmpty();
    }

    JpqlStatement sortedBy(Sort sort) {
        return sort.isSorted() ? sorted.get(sort.toList()) : this;
    }

    /** Returns what stops an execution once its transaction's time is up, as asking a transaction for its data does. */
    public Runnable watchdog() {
        return () -> {
            BoundTransaction transaction =
                    BoundTransaction.current(sessions().access().database());
            if (transaction != null) {
                transaction.forReading();
            }
        };
    }

    EntitySessions sessions() {
        return vocabulary.sessions();
    }

    /** Returns the way to the data, once the stored schema holds every class that the statement names. */
    DatabaseAccess access() {
        List<Class<?>> classes = named;
        if (classes == null) {
            classes = NAME.matcher(text)
                    .results()
                    .map(name ->
                            name.group(1) == null ? name.group() : name.group(1).replace("``", "`"))
                    .distinct()
                    .flatMap(name -> Stream.ofNullable(vocabulary.entity(name)))
                    .<Class<?>>map(entity -> entity.model().type())
                    .toList();
            named = compiled == null ? null : classes;
        }
        for (int i = 0; i < classes.size(); i++) {
            sessions().model(classes.get(i));
        }
        return sessions().access();
    }

    public Compiled compiledFor(Keys keys) {
        Compiled known = compiled;
        if (known == null || !known.statement().suits(keys)) {
            known = new Compiled(new CompiledStatement(tree, vocabulary, Catalog.of(keys)), new ConcurrentHashMap<>());
            compiled = known;
        }
        return known;
    }

    public RowMapper mapper(Compiled from, ResolvableType type) {
        RowMapper mapper = from.mappers().get(type);
        if (mapper == null) {
            try {
                mapper = new RowMapper(from.statement().results(), type, vocabulary, queries);
            } catch (IllegalArgumentException e) {
                throw new InvalidDataAccessApiUsageException(e.getMessage(), e);
            }
            from.mappers().put(type, mapper);
        }
        return mapper;
    }

    private static boolean selectsItsOnlyEntity(Statement.Select select) {
        return select.from().size() == 1
                && (select.items().isEmpty()
                        || (select.items().get(0).value() instanceof Node.Name name
                                && name.owner() == null
                                && name.name().equals(select.from().get(0).alias())));
    }

    /** Returns the statement in the schema that it last ran in, or else in the present one. */
    public Compiled latest() {
        Compiled known = compiled;
        return known != null ? known : access().read(space -> compiledFor(Keys.of(space)));
    }
}
