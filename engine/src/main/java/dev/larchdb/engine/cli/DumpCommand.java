package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ValueJson;
import dev.larchdb.engine.transfer.internal.Contents;
import dev.larchdb.engine.transfer.internal.EntityRecords;
import dev.larchdb.engine.transfer.internal.GlobalRecords;
import dev.larchdb.engine.transfer.internal.KeyRecords;
import dev.larchdb.engine.transfer.internal.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "dump",
        description = "Prints entities, nodes of globals and raw items, or those that are asked for.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch dump ./larch-data --type Track --limit 10",
            "  larch dump ./larch-data --type Track --id 7 --at 120",
            "  larch dump ./larch-data --prefix 'chem,42' --json",
            "  larch dump ./larch-data --schema"
        })
final class DumpCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Option(names = "--type", paramLabel = "NAME", description = "The entities of a type and its subtypes.")
    @Nullable
    String type;

    @Option(names = "--id", paramLabel = "ID", description = "One entity of that type. A composite id is JSON.")
    @Nullable
    String id;

    @Option(
            names = "--prefix",
            paramLabel = "ITEM",
            description = "The raw items that start so: chem,42 or a JSON array.")
    @Nullable
    String prefix;

    @Option(names = "--global", paramLabel = "NAME", description = "The nodes of a global.")
    @Nullable
    String global;

    @Option(names = "--schema", description = "The definitions of the entity types.")
    boolean schema;

    @Option(names = "--at", paramLabel = "WHEN", description = "As of " + Moment.HELP + ".")
    Moment at = Moment.LATEST;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "At most so many.")
    long limit = Long.MAX_VALUE;

    @Override
    public int run(CommandContext context) {
        if (id != null && type == null) {
            throw new UsageException("--id needs --type.");
        }
        try (LarchDatabase db = context.location(database).read();
                Snapshot snapshot = at.snapshot(db)) {
            long count = 0;
            for (Supplier<Iterator<ObjectNode>> part : parts(snapshot)) {
                for (Iterator<ObjectNode> records = part.get(); count < limit && records.hasNext(); count++) {
                    ObjectNode record = records.next();
                    context.print(record, context.json ? "" : text(record));
                }
            }
            return 0;
        }
    }

    private List<Supplier<Iterator<ObjectNode>>> parts(Snapshot snapshot) {
        Keys keys = Keys.of(snapshot);
        List<Supplier<Iterator<ObjectNode>>> parts = new ArrayList<>();
        if (schema) {
            parts.addAll(tables(
                    snapshot,
                    table ->
                            table.schema().equals(Contents.META) && table.name().equals(Contents.TYPES)));
        }
        if (type != null) {
            StoredType entity = Catalog.of(keys).entity(type);
            List<ObjectNode> one =
                    id == null ? null : List.of(load(keys, entity, ValueJson.parse(entity.idType(), id)));
            parts.add(one == null ? EntityRecords.rows(keys, entity).records() : one::iterator);
        }
        if (global != null) {
            parts.add(GlobalRecords.of(Global.of(snapshot, global.replaceFirst("^\\^", "")))
                    .records());
        }
        if (prefix != null) {
            parts.add(KeyRecords.items(keys, ItemJson.parse(prefix)).records());
        }
        return parts.isEmpty() && !schema
                ? tables(
                        snapshot,
                        table -> Set.of("entities", "links", "globals", "items").contains(table.schema()))
                : parts;
    }

    private static List<Supplier<Iterator<ObjectNode>>> tables(Snapshot snapshot, Predicate<Table> wanted) {
        return Contents.of(snapshot).stream().filter(wanted).map(Table::records).toList();
    }

    private static ObjectNode load(Keys keys, StoredType entity, Object key) {
        EntityReader reader = new EntityReader(keys);
        Row row = reader.load(entity, key);
        if (row == null) {
            throw new NoSuchEntityException(
                    EntityRecords.describe(entity, key) + " does not exist at commit " + keys.commit() + ".");
        }
        return EntityRecords.write(reader, row);
    }

    /** Returns a record without the field that tells its kind, which its form then shows. */
    static String text(ObjectNode record) {
        if (record.has(RowJson.TYPE)) {
            return record.get(RowJson.TYPE).asString() + " "
                    + Json.line(record.deepCopy().without(RowJson.TYPE));
        } else if (record.has("$global")) {
            return node(record.get("$global").asString(), record.get("at")) + " = " + Json.line(record.get("value"));
        }
        return record.has("$schema")
                ? Json.lines(record.get("$schema"))
                : Json.line(record.has("$item") ? record.get("$item") : record);
    }

    static String node(String global, JsonNode subscripts) {
        return "^" + global
                + (subscripts.isEmpty()
                        ? ""
                        : subscripts.valueStream().map(Json::line).collect(Collectors.joining(",", "(", ")")));
    }
}
