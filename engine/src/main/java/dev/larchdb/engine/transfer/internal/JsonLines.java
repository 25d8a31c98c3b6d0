package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.function.LongConsumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A whole database as one record on each line, between a first and a last line by which a cut file is known. */
public final class JsonLines {
    private JsonLines() {}

    /** Writes a snapshot, and returns the number of records. */
    public static long write(Snapshot snapshot, Writer out, LongConsumer progress) throws IOException {
        long count = 0;
        writeLine(Contents.header(), out);
        for (Table table : Contents.of(snapshot)) {
            for (Iterator<ObjectNode> records = table.records().get(); records.hasNext(); ) {
                writeLine(records.next(), out);
                progress.accept(++count);
            }
        }
        writeLine(Json.object().put(Loader.END, true), out);
        return count;
    }

    public static boolean isExport(TextFile file) {
        return file.start().stripLeading().matches("(?s)\\[?\\s*\\{\\s*\"\\" + Contents.HEADER + "\".*");
    }

    public static RecordSource read(TextFile file) {
        return action -> {
            boolean[] ended = {false};
            new JsonRecords(file, null).forEach(record -> {
                ended[0] |= record.json().has(Loader.END);
                action.accept(record);
            });
            if (!ended[0]) {
                throw new BadInputException(
                        file.name(),
                        "The export was cut short: it lacks its last line, {\"" + Loader.END
                                + "\":true}. Export or copy it again.");
            }
        };
    }

    private static void writeLine(JsonNode record, Writer out) throws IOException {
        out.append(Json.line(record)).append('\n');
    }
}
