package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.json.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compact",
        description = "Frees the room that neither the data nor their history need.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch compact ./larch-data", "  larch compact ./larch-data --purge-history"})
final class CompactCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Option(
            names = "--purge-history",
            description = "Lets go of all history first, so that deleted data leave the disk.")
    boolean purge;

    @Override
    @SuppressWarnings("try") // The progress shows only the time.
    public int run(CommandContext context) {
        long before;
        long after;
        try (Progress progress = context.progress("Compacting", "");
                LarchDatabase db = context.location(database).write()) {
            before = size(db);
            if (purge) {
                db.purgeHistory();
            }
            db.compact();
            after = size(db);
        }
        context.print(
                Json.object().put("bytesBefore", before).put("bytesAfter", after),
                "Compacted from " + Words.size(before) + " to " + Words.size(after) + ".");
        return 0;
    }

    private static long size(LarchDatabase db) {
        Statistics statistics = db.statistics();
        return statistics.pageBytes() + statistics.logBytes();
    }
}
