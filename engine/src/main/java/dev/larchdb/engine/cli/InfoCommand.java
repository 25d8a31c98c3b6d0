package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "info",
        description = "Shows the latest commit, the size and what the database holds.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch info ./larch-data", "  larch info 'jdbc:postgresql://localhost/shop?user=shop' --json"})
final class InfoCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Override
    public int run(CommandContext context) {
        Location location = context.location(database);
        try (LarchDatabase db = location.read();
                Snapshot snapshot = db.snapshot()) {
            Statistics statistics = db.statistics();
            Keys keys = Keys.of(snapshot);
            long oldest = db.history().oldest();
            long items = snapshot.count(Item.of());
            long globals = Global.names(snapshot).count();
            long objects = BinaryLargeObject.names(snapshot).count()
                    + CharacterLargeObject.names(snapshot).count();
            Set<String> migrations = Schema.of(snapshot).migrations().keySet();
            ObjectNode json = Json.object()
                    .put("location", location.toString())
                    .put("encrypted", db.options().isEncrypted())
                    .put("commit", snapshot.commitNumber())
                    .put(
                            "time",
                            snapshot.commitNumber() == 0
                                    ? null
                                    : snapshot.time().toString())
                    .put("oldestCommit", oldest)
                    .put("pageBytes", statistics.pageBytes())
                    .put("logBytes", statistics.logBytes())
                    .put("keys", statistics.keys())
                    .put("items", items)
                    .put("globals", globals)
                    .put("largeObjects", objects);
            migrations.forEach(json.putArray("migrations")::add);
            StringJoiner text = new StringJoiner("\n")
                    .add("Database  " + location + (db.options().isEncrypted() ? ", encrypted" : ""))
                    .add("Commit    " + snapshot.commitNumber()
                            + (snapshot.commitNumber() == 0 ? "" : ", made " + snapshot.time()))
                    .add("History   from commit " + oldest)
                    .add("Size      " + Words.size(statistics.pageBytes()) + " of pages, "
                            + Words.size(statistics.logBytes()) + " of log, " + Words.count(statistics.keys(), "key"))
                    .add("Holds     "
                            + String.join(
                                    ", ",
                                    Words.count(items, "raw item"),
                                    Words.count(globals, "global"),
                                    Words.count(objects, "named large object"),
                                    Words.count(migrations.size(), "migration")));
            ObjectNode counts = json.putObject("entities");
            for (StoredType type : Catalog.of(keys).entities()) {
                long count = new EntityReader(keys).count(type);
                text.add((counts.isEmpty() ? "Entities" : "        ")
                        + String.format(Locale.ROOT, "  %,13d  %s", count, type)
                        + (type.parent() == null ? "" : " (a " + type.parent() + ")"));
                counts.put(type.name(), count);
            }
            context.print(json, text.toString());
            return 0;
        }
    }
}
