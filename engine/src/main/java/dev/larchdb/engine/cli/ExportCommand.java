package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.JsonLines;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Writes all that the database holds as JSON Lines.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch export ./larch-data shop.jsonl",
            "  larch export ./larch-data --at 120 | gzip > shop.jsonl.gz"
        })
final class ExportCommand implements Task {
    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "A new file, or - for standard output (-).")
    String file = "-";

    @Option(names = "--at", paramLabel = "WHEN", description = "As of " + Moment.HELP + ".")
    Moment at = Moment.LATEST;

    @Option(names = "--force", description = "Replaces a file that exists.")
    boolean force;

    @Override
    public int run(CommandContext context) throws IOException {
        Location location = context.location(database);
        try (LarchDatabase db = location.read();
                Snapshot snapshot = at.snapshot(db)) {
            context.warnOfPlainExport(db);
            if (file.equals("-")) {
                // On a terminal, the records are their own sign of life.
                try (Progress progress =
                        context.progress ? context.progress("Exporting", "record") : new Progress(null, "", "")) {
                    JsonLines.write(snapshot, context.out, progress);
                }
                return 0;
            }
            Path path = Location.file(file);
            location.requireOutside(path);
            long count;
            try (Progress progress = context.progress("Exporting", "record")) {
                count = NewFile.write(path, force, stream -> {
                    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
                    long written = JsonLines.write(snapshot, out, progress);
                    out.flush();
                    return written;
                });
            }
            context.print(
                    Json.object().put("commit", snapshot.commitNumber()).put("records", count),
                    "Exported " + Words.count(count, "record") + " of commit " + snapshot.commitNumber() + " to " + file
                            + ".");
            return 0;
        }
    }
}
