package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.Located;
import dev.larchdb.engine.transfer.internal.RecordSource;
import dev.larchdb.engine.transfer.internal.TextFile;
import dev.larchdb.engine.transfer.internal.csv.CsvReader.Cell;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * The rows of a CSV file. The schema finds the delimiter and the header: they are the pair that names the most
 * attributes near the top of the file. Lines above the header are its title.
 */
final class CsvRecords implements RecordSource {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final int MAX_TITLE_ROWS = 30;

    private final TextFile file;
    private final StoredType type;
    private final Conventions conventions;
    private final Header header;

    /** One for each cell of the header, and null for one that is left out. */
    private final List<@Nullable CsvColumn> columns = new ArrayList<>();

    private record Header(char delimiter, List<Cell> cells, int rowsAbove, long known) {
        List<String> texts() {
            return cells.stream().map(Cell::text).toList();
        }
    }

    CsvRecords(TextFile file, StoredType type, Conventions conventions) {
        this.file = file;
        this.type = type;
        this.conventions = conventions;
        Spelling names = new LooseSpelling(conventions);
        this.header =
                findHeader(conventions.delimiter() == null ? DELIMITERS : List.of(conventions.delimiter()), names);
        for (Cell cell : header.cells) {
            columns.add(cell.text().isEmpty() || conventions.ignores(cell.text()) ? null : column(cell, names));
        }
        if (type.idType() instanceof ValueType.Embedded && indexOf(RowJson.field(type.idName())) < 0) {
            throw refusal(header.cells.get(0), "No column holds the id, which cannot be generated. " + attributes());
        }
        columns.stream().filter(Objects::nonNull).forEach(this::requireWholeId);
    }

    /** A column for a part of an id, the row's own or a target's, needs those for the other parts. */
    private void requireWholeId(CsvColumn column) {
        if (column.path().size() == 1) {
            return;
        }
        String field = column.path().get(0);
        StoredAttribute attribute = type.find(field);
        ValueType whole = field.equals(RowJson.field(type.idName()))
                ? type.idType()
                : attribute != null && attribute.link() != null
                        ? attribute.codec().type()
                        : null;
        if (whole instanceof ValueType.Embedded id) {
            id.fields().forEach((name, partType) -> {
                CsvColumn part = new CsvColumn(List.of(field, name), partType, false);
                if (columns.stream().noneMatch(other -> other != null && other.overlaps(part))) {
                    throw refusal(
                            header.cells.get(columns.indexOf(column)),
                            "No column holds " + field + "." + name + ". An id needs a column for each of its parts: "
                                    + CsvColumn.headings(field, id) + ".");
                }
            });
        }
    }

    /** Only commas between cells show that the file was not saved with decimal commas. */
    boolean isCommaSeparated() {
        return header.delimiter == ',' && header.cells.size() > 1;
    }

    int rowsAboveHeader() {
        return header.rowsAbove;
    }

    @Override
    public void forEach(Consumer<Located> action) {
        forEach(new CsvCells(conventions), action);
    }

    void forEach(CsvCells cells, Consumer<Located> action) {
        try (Reader in = file.reader()) {
            CsvReader rows = new CsvReader(file, in, header.delimiter);
            for (int i = 0; i <= header.rowsAbove; i++) {
                rows.next();
            }
            List<String> headings = header.texts();
            for (List<Cell> row = rows.next(this::holdsBlankText); row != null; row = rows.next(this::holdsBlankText)) {
                // Files that were joined repeat their header.
                if (headings.size() == 1
                        || !row.stream().map(Cell::text).toList().equals(headings)) {
                    action.accept(record(row, cells));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean holdsBlankText(List<Cell> row) {
        return conventions.exact()
                && row.size() >= columns.size()
                && row.stream().anyMatch(cell -> cell.quoted() || !cell.exact().isEmpty());
    }

    private Located record(List<Cell> row, CsvCells cells) {
        ObjectNode json = Json.object();
        for (int i = 0; i < Math.max(row.size(), columns.size()); i++) {
            boolean headed = i < columns.size() && !header.cells.get(i).text().isEmpty();
            if (headed && i >= row.size()) {
                throw new BadInputException(
                        file.place(row.get(i - 1).line(), i + 1L),
                        "The row ends before the column "
                                + BadValueException.quote(header.cells.get(i).text())
                                + ". Give it a cell for each column, even an empty one.");
            } else if (!headed && i < row.size() && !row.get(i).text().isEmpty()) {
                throw refusal(
                        row.get(i),
                        "The cell " + BadValueException.quote(row.get(i).text())
                                + " lies under no heading. Is there a delimiter in a cell without quotes?");
            }
            CsvColumn column = headed ? columns.get(i) : null;
            try {
                String text = column == null ? null : cells.read(row.get(i), column);
                if (column != null && text != null) {
                    column.put(text, json);
                }
            } catch (BadValueException e) {
                throw refusal(row.get(i), String.valueOf(e.getMessage()));
            }
        }
        return new Located(json, type.name(), field -> {
            Cell cell = row.get(Math.max(0, indexOf(field)));
            return file.place(cell.line(), cell.column());
        });
    }

    private int indexOf(@Nullable String field) {
        return columns.stream()
                .map(column -> column == null ? "" : column.path().get(0))
                .toList()
                .indexOf(Objects.requireNonNullElse(field, "\0"));
    }

    private CsvColumn column(Cell heading, Spelling names) {
        CsvColumn column = CsvColumn.of(type, heading.text(), names);
        if (column == null) {
            throw refusal(
                    heading,
                    type + " has no attribute " + BadValueException.quote(heading.text())
                            + ". Rename the column, or leave it out with --ignore. " + attributes());
        } else if (columns.stream().anyMatch(other -> other != null && other.overlaps(column))) {
            throw refusal(
                    heading,
                    "There are two columns for " + type + "." + String.join(".", column.path()) + ". Remove one.");
        }
        return column;
    }

    private Header findHeader(List<Character> delimiters, Spelling names) {
        Header best = null;
        BadInputException unreadable = null;
        for (char delimiter : delimiters) {
            try (Reader in = new StringReader(file.start())) {
                CsvReader rows = new CsvReader(file, in, delimiter);
                List<Cell> row;
                for (int above = 0; above <= MAX_TITLE_ROWS && (row = rows.next()) != null; above++) {
                    long known = row.stream()
                            .filter(cell -> CsvColumn.of(type, cell.text(), names) != null)
                            .count();
                    if (known > (best == null ? 0 : best.known)) {
                        best = new Header(delimiter, row, above, known);
                    }
                    // What follows a row that is mostly known is data, whatever it spells.
                    if (known > 1 && 2 * known > row.size()) {
                        break;
                    }
                }
            } catch (BadInputException e) {
                unreadable = unreadable == null ? e : unreadable;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        if (best == null) {
            throw unreadable != null
                    ? unreadable
                    : new BadInputException(
                            file.place(1, 1),
                            "No header was found: no line near the top names an attribute of " + type + ". "
                                    + attributes());
        }
        return best;
    }

    private String attributes() {
        return type + " has " + String.join(", ", RowJson.names(type)) + "."
                + (type.idType() instanceof ValueType.Embedded id
                        ? " The parts of its id have the headings " + CsvColumn.headings(type.idName(), id) + "."
                        : "");
    }

    private BadInputException refusal(Cell cell, String problem) {
        return new BadInputException(file.place(cell.line(), cell.column()), problem);
    }
}
