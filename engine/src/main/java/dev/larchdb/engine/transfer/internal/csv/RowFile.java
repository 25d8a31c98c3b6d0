package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.JsonRecords;
import dev.larchdb.engine.transfer.internal.RecordSource;
import dev.larchdb.engine.transfer.internal.TextFile;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * A file of rows, and the spelling that reading all of it once has shown.
 *
 * @param skipped the rows above the header, which were taken for a title
 * @param yearsFrom where the years of two digits begin, if the file has any
 * @param doubts the number of cells of each kind
 */
public record RowFile(
        RecordSource rows, Spelling spelling, int skipped, OptionalInt yearsFrom, Map<Doubt, Long> doubts) {
    /** Opens a JSON array, JSON Lines or CSV, whichever the text is. Rows in JSON may name their own type. */
    public static RowFile open(TextFile file, Catalog catalog, @Nullable String typeName, Conventions conventions) {
        StoredType type = typeName == null ? null : typeNamed(catalog, typeName, conventions);
        String start = file.start().stripLeading();
        if (start.isEmpty()) {
            throw new BadInputException(file.name(), "The file is empty.");
        }
        if (start.startsWith("{")
                || start.matches("(?s)\\[\\s*[\\[{\\]].*")
                || file.name().matches("(?i).*\\.(json|jsonl|ndjson)")) {
            RecordSource rows = json(file, type, conventions);
            LooseSpelling spelling = survey(rows, catalog, new LooseSpelling(conventions, true));
            return of(rows, spelling, 0, Map.of());
        } else if (type == null) {
            throw new BadInputException(
                    file.name(),
                    "This is no export, so give the entity type of its rows with --type. The database has "
                            + catalog.entities() + ".");
        }
        CsvRecords csv = new CsvRecords(file, type, conventions);
        CsvCells cells = new CsvCells(conventions);
        LooseSpelling spelling = survey(
                action -> csv.forEach(cells, action), catalog, new LooseSpelling(conventions, csv.isCommaSeparated()));
        return of(csv, spelling, csv.rowsAboveHeader(), cells.doubts());
    }

    private static RowFile of(RecordSource rows, LooseSpelling surveyed, int skipped, Map<Doubt, Long> ofCells) {
        Map<Doubt, Long> doubts = new EnumMap<>(Doubt.class);
        doubts.putAll(ofCells);
        doubts.put(Doubt.HEX_AS_BASE64, surveyed.base64ThatMayBeHex());
        return new RowFile(rows, surveyed, skipped, surveyed.yearsFrom(), doubts);
    }

    private static RecordSource json(TextFile file, @Nullable StoredType type, Conventions conventions) {
        if (conventions.nullMarker() != null) {
            throw new BadInputException(file.name(), "This is JSON, which has a null of its own. Leave out --null.");
        }
        return action -> new JsonRecords(file, type == null ? null : type.name()).forEach(record -> {
            ((ObjectNode) record.json())
                    .remove(record.json().propertyNames().stream()
                            .filter(conventions::ignores)
                            .toList());
            action.accept(record);
        });
    }

    private static LooseSpelling survey(RecordSource rows, Catalog catalog, LooseSpelling spelling) {
        Spelling surveying = spelling.surveying();
        rows.forEach(record -> {
            try {
                RowJson.read(record.entityType(catalog), record.json(), surveying, (link, targets) -> {});
            } catch (BadValueException | SchemaException e) {
                // Loading reports it, in its turn.
            }
        });
        return spelling;
    }

    private static StoredType typeNamed(Catalog catalog, String name, Conventions conventions) {
        String known = new LooseSpelling(conventions)
                .match(name, catalog.entities().stream().map(StoredType::name).toList());
        return catalog.entity(known == null ? name : known);
    }
}
