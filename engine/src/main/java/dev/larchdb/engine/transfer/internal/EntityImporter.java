package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.internal.write.IdSequences;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.json.internal.ValueReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Stores the records of {@link EntityRecords}. It only adds: a taken id, or a target that has an owner, is refused. */
final class EntityImporter {
    private final KeyEditor editor;
    private final EntityWriter writer;
    private final EntityReader reader;
    private final Spelling spelling;
    private final RecordSource source;
    private boolean idsReserved;

    /** What one record says: a row if it has one, and the targets of each of the entity's links. */
    private record Parsed(@Nullable Row row, @Nullable Object id, Map<StoredLink, List<Object>> links) {}

    EntityImporter(KeyEditor editor, EntityWriter writer, Spelling spelling, RecordSource source) {
        this.source = source;
        this.editor = editor;
        this.writer = writer;
        this.reader = new EntityReader(editor);
        this.spelling = spelling;
    }

    void load(Located record) {
        Parsed parsed = parse(record);
        Row row = parsed.row;
        parsed.links.forEach((link, targets) -> requireUnowned(link, parsed.id, targets));
        if (row != null) {
            insert(row, parsed.id != null);
        }
        Object id = row != null ? row.id() : Objects.requireNonNull(parsed.id);
        parsed.links.forEach((link, targets) -> {
            if (!link.toOne()) {
                targets.forEach(target -> writer.link(link, id, target));
            }
        });
    }

    /** Refuses a record that links to an entity which is not there, once all are loaded. */
    void requireTargets(Located record) {
        parse(record).links.forEach((link, targets) -> {
            for (Object target : targets) {
                if (!reader.exists(link.target(), target)) {
                    throw refusal(
                            link,
                            link + " links to " + EntityRecords.describe(link.target(), target)
                                    + ", which does not exist. Add it, or remove the link.");
                }
            }
        });
    }

    private Parsed parse(Located record) {
        JsonNode json = record.json();
        Map<StoredLink, List<Object>> links = new LinkedHashMap<>();
        if (json.has(EntityRecords.LINKS)) {
            Fields fields = Fields.of(json, EntityRecords.LINKS, "id", "link", "part", EntityRecords.TARGETS);
            StoredLink link = Catalog.of(editor)
                    .entity(fields.text(EntityRecords.LINKS))
                    .attribute(fields.text("link"))
                    .asLink();
            if (link.toOne()) {
                throw new BadValueException("link", link + " has one target, which belongs in its row.");
            }
            links.put(
                    link,
                    fields.get(
                            EntityRecords.TARGETS,
                            all -> Fields.elements(all).stream()
                                    .map(id -> ValueReader.EXACT.required(
                                            link.target().idType(), id))
                                    .toList()));
            return new Parsed(null, fields.value("id", link.owner().idType()), links);
        }
        Row row = RowJson.read(
                record.entityType(Catalog.of(editor)), exported() ? withoutNulls(json) : json, spelling, links::put);
        for (StoredLink link : row.type().links()) {
            Object target = row.get(link.attribute().slot());
            if (target != null) {
                links.put(link, List.of(target));
            } else if (EntityRecords.mustBeGiven(link)
                    && !(exported() && json.has(RowJson.field(link.attribute().name())))) {
                throw refusal(link, link + " is required. Give the id of a " + link.target() + ".");
            }
        }
        return new Parsed(row, row.hasId() ? row.id() : null, links);
    }

    /** Rows that people wrote get ids and versions as new entities do. An export's rows are stored as they are. */
    private void insert(Row row, boolean hasId) {
        StoredType type = row.type();
        StoredAttribute version = type.version();
        if (exported() && !hasId) {
            throw new BadValueException("This " + type + " has no \"" + type.idName() + "\". Give it one.");
        } else if (!exported() && version != null && row.get(version.slot()) == null) {
            row.set(version.slot(), 0);
        }
        if (!hasId && !idsReserved) {
            idsReserved = true;
            source.forEach(this::reserveId);
        }
        try {
            writer.insert(row);
        } catch (DuplicateValueException e) {
            boolean id = hasId && e.attribute().equals(type.idName());
            throw new BadValueException(
                    e.attribute(),
                    id
                            ? EntityRecords.describe(type, row.id())
                                    + " exists already. Use another id, or leave this row out."
                            : String.valueOf(e.getMessage()));
        }
    }

    private boolean exported() {
        return spelling == Spelling.EXACT;
    }

    /** A null that is written would clear its link, which a required one refuses. */
    private static JsonNode withoutNulls(JsonNode row) {
        return row.valueStream().anyMatch(JsonNode::isNull)
                ? ((ObjectNode) row).deepCopy().removeNulls()
                : row;
    }

    /** Keeps a generated id from being one that a row further down gives. */
    private void reserveId(Located record) {
        try {
            Row row =
                    RowJson.read(record.entityType(Catalog.of(editor)), record.json(), spelling, (link, targets) -> {});
            if (row.hasId() && (row.id() instanceof Long || row.id() instanceof Integer)) {
                IdSequences.raise(editor, row.type(), ((Number) row.id()).longValue());
            }
        } catch (BadValueException | SchemaException e) {
            // Loading reports it, in its turn.
        }
    }

    private void requireUnowned(StoredLink link, @Nullable Object id, List<Object> targets) {
        for (Object target : link.definition().exclusive() ? targets : List.of()) {
            try (IdCursor owners = reader.owners(link, target)) {
                Object owner = owners.next();
                if (owner != null && (id == null || !reader.linked(link, id, target))) {
                    throw refusal(
                            link,
                            EntityRecords.describe(link.target(), target) + " belongs to "
                                    + EntityRecords.describe(link.owner(), owner) + " already, and " + link
                                    + " allows it one owner. Remove one of the links.");
                }
            }
        }
    }

    private static BadValueException refusal(StoredLink link, String message) {
        return new BadValueException(RowJson.field(link.attribute().name()), message);
    }
}
