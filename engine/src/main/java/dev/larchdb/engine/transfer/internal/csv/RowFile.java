package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.internal.Catalog;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.JsonRecords;
import dev.larchdb.engine.transfer.internal.RecordSource;
import dev.larchdb.engine.transfer.internal.TextFile;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * A file of rows, and the spelling that reading all of it once has shown.
 *
 * @param skipped the rows above the header, which were taken for a title
 */
public record RowFile(RecordSource rows, Spelling spelling, int skipped) {
    /** Opens a JSON array, JSON Lines or CSV, whichever the text is. Rows in JSON may name their own type. */
    public static RowFile open(TextFile file, Catalog catalog, @Nullable String typeName, Conventions conventions) {
        StoredEntity type = typeName == null ? null : typeNamed(catalog, typeName, conventions);
        String start = file.start().stripLeading();
        if (start.isEmpty()) {
            throw new BadInputException(file.name(), "The file is empty.");
        }
        RecordSource rows;
        boolean pointIsUsual = true;
        int skipped = 0;
        if (start.startsWith("{")
                || start.matches("(?s)\\[\\s*[\\[{\\]].*")
                || file.name().matches("(?i).*\\.(json|jsonl|ndjson)")) {
            rows = action -> new JsonRecords(file, type == null ? null : type.name()).forEach(record -> {
                ((ObjectNode) record.json())
                        .remove(record.json().propertyNames().stream()
                                .filter(conventions::ignores)
                                .toList());
                action.accept(record);
            });
        } else if (type == null) {
            throw new BadInputException(
                    file.name(),
                    "This is no export, so give the entity type of its rows with --type. The database has "
                            + catalog.entities() + ".");
        } else {
            CsvRecords csv = new CsvRecords(file, type, conventions);
            rows = csv;
            pointIsUsual = csv.isCommaSeparated();
            skipped = csv.rowsAboveHeader();
        }
        LooseSpelling spelling = new LooseSpelling(conventions, pointIsUsual);
        Spelling surveying = spelling.surveying();
        rows.forEach(record -> {
            try {
                RowJson.read(record.entityType(catalog), record.json(), surveying, (link, targets) -> {});
            } catch (BadValueException | SchemaException e) {
                // Loading reports it, in its turn.
            }
        });
        return new RowFile(rows, spelling, skipped);
    }

    private static StoredEntity typeNamed(Catalog catalog, String name, Conventions conventions) {
        String known = new LooseSpelling(conventions, true)
                .match(name, catalog.entities().stream().map(StoredEntity::name).toList());
        return catalog.entity(known == null ? name : known);
    }
}
