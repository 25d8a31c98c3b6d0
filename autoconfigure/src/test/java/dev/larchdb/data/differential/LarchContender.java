package dev.larchdb.data.differential;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.transaction.TransactionStatus;

/** Larch in memory. The classes declare no index, so that one database can do without. */
final class LarchContender implements Contender {
    private static final Map<String, List<IndexDefinition>> INDEXES = Map.of(
            "Profile", plain("name"),
            "Artist", plain("name", "born", "address.city", "address.zip name"),
            "Album", plain("name", "released", "genre released", "artist name"),
            "Track",
                    plain(
                            "name",
                            "side",
                            "disc",
                            "seconds",
                            "plays",
                            "bytes",
                            "peak",
                            "gain",
                            "price",
                            "live",
                            "genre seconds",
                            "added",
                            "starts",
                            "played",
                            "checked",
                            "tags",
                            "marks",
                            "album price",
                            "name seconds"),
            "Song", plain("verses"),
            "Speech", List.of(IndexDefinition.on("topic").ignoringCase()),
            "Playlist", List.of(IndexDefinition.on("name").ignoringCase()),
            "Sale", plain("name", "quantity", "price", "sold", "address.zip", "track quantity"));

    private final LarchDatabase database;
    private final LarchTemplate template;
    private final LarchTransactionManager manager;
    private TransactionStatus transaction;

    private LarchContender(LarchOptions options, Map<String, List<IndexDefinition>> indexes) {
        database = LarchDatabase.open(options);
        template = new LarchTemplate(database);
        manager = new LarchTransactionManager(database);
        // A thread's synchronizations belong to one transaction, and here two are open side by side.
        manager.setTransactionSynchronization(LarchTransactionManager.SYNCHRONIZATION_NEVER);
        template.setKeepUnknownIndexes(true);
        Store.CLASSES.forEach(template::register);
        database.write(tx -> indexes.forEach((type, all) -> {
            Schema schema = Schema.of(tx);
            all.forEach(
                    index -> schema.define(schema.definition(type).orElseThrow().withIndex(index)));
        }));
    }

    static Contender indexed() {
        return new LarchContender(LarchOptions.inMemory(), INDEXES);
    }

    static Contender plainAndSpilling() {
        return new LarchContender(LarchOptions.inMemory().queryMemory(1024), Map.of());
    }

    @Override
    public void begin() {
        transaction = manager.getTransaction(null);
    }

    @Override
    public void end(boolean commit) {
        if (commit) {
            manager.commit(transaction);
        } else {
            manager.rollback(transaction);
        }
        transaction = null;
    }

    @Override
    public void save(List<Store.Named> entities) {
        template.saveAll(entities);
    }

    @Override
    public Answer answer(Question question) {
        return Answer.of(() -> {
            JpqlQuery<Object> query = template.jpql(question.text());
            for (Map.Entry<String, Object> each : question.arguments().entrySet()) {
                String name = each.getKey();
                Object argument = each.getValue() instanceof Question.Key key
                        ? template.findById(key.type(), key.id()).orElse(null)
                        : each.getValue();
                query = Character.isDigit(name.charAt(0))
                        ? query.with(Integer.parseInt(name), argument)
                        : query.with(name, argument);
            }
            return question.modifies() ? List.of(query.update()) : query.list();
        });
    }

    @Override
    public void close() {
        if (transaction != null) {
            end(false);
        }
        database.close();
    }

    private static List<IndexDefinition> plain(String... columns) {
        return Stream.of(columns)
                .map(each -> IndexDefinition.on(each.split(" ")))
                .toList();
    }
}
