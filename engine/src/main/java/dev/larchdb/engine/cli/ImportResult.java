package dev.larchdb.engine.cli;

import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.TextFile;
import dev.larchdb.engine.transfer.internal.csv.Doubt;
import dev.larchdb.engine.transfer.internal.csv.RowFile;
import java.util.StringJoiner;
import tools.jackson.databind.node.ObjectNode;

/** What an import did, and each guess that it made on the way, as JSON and in words. */
final class ImportResult {
    private final ObjectNode json = Json.object();
    private final StringJoiner text = new StringJoiner(" ");

    ImportResult(long records, Location location, TextFile file, boolean encodingGiven) {
        json.put("records", records)
                .put("skipped", 0)
                .put("encoding", file.charset().name());
        text.add("Imported " + Words.count(records, "record") + " into " + location + ".");
        if (!encodingGiven && file.charset().equals(TextFile.WINDOWS_1252)) {
            text.add("The file was read as Windows-1252.");
        }
    }

    ImportResult of(RowFile rows) {
        json.put("skipped", rows.skipped());
        if (rows.skipped() > 0) {
            text.add("Skipped " + Words.count(rows.skipped(), "row") + " above the header.");
        }
        rows.yearsFrom().ifPresent(first -> {
            json.put("yearsFrom", first);
            text.add("Years of two digits were read as " + first + " to " + (first + 99) + " (see --years-from).");
        });
        for (Doubt doubt : Doubt.values()) {
            long cells = rows.doubts().getOrDefault(doubt, 0L);
            json.put(field(doubt), cells);
            if (cells > 0) {
                text.add(sentence(doubt, cells));
            }
        }
        return this;
    }

    void print(CommandContext context) {
        context.print(json, text.toString());
    }

    private static String field(Doubt doubt) {
        return switch (doubt) {
            case TRIMMED -> "trimmed";
            case LINE_ENDS -> "lineEnds";
            case EMPTY_AS_NULL -> "emptyAsNull";
            case NULL_AS_TEXT -> "nullAsText";
            case HEX_AS_BASE64 -> "hexAsBase64";
        };
    }

    private static String sentence(Doubt doubt, long cells) {
        return switch (doubt) {
            case TRIMMED -> "Trimmed " + Words.count(cells, "cell") + " of text (see --exact).";
            case LINE_ENDS -> "Changed the line ends in " + Words.count(cells, "cell") + " (see --exact).";
            case EMPTY_AS_NULL -> "Read " + Words.count(cells, "quoted empty cell") + " as null (see --exact).";
            case NULL_AS_TEXT ->
                "Kept " + Words.count(cells, "cell") + " that looked like a null marker as text (see --null).";
            case HEX_AS_BASE64 ->
                "Read " + Words.count(cells, "value") + " as Base64 that could also be hex (see --bytes).";
        };
    }
}
