package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Copies the database and its history to a zip, a new directory or new tables.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch backup ./larch-data shop.zip",
            "  larch backup ./larch-data ./copy",
            "  larch backup 'jdbc:postgresql://localhost/shop?user=shop' shop.zip"
        })
final class BackupCommand implements Task {
    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description = "A file that ends in .zip, a directory or a JDBC URL.")
    String target = "";

    @Option(names = "--force", description = "Replaces a zip that exists.")
    boolean force;

    @Override
    @SuppressWarnings("try") // The progress shows only the time.
    public int run(CommandContext context) throws IOException {
        Location from = context.location(database);
        Location to = context.location(target);
        from.requireOutside(to);
        if (to.path().isPresent() && target.matches("(?is).*\\.(tar|t?gz|bz2|xz|zst|7z)")) {
            throw new UsageException(
                    "A backup is a zip or a directory. End its name with .zip, or with no archive's ending.");
        }
        long commit;
        try (Progress progress = context.progress("Copying", "");
                LarchDatabase db = from.read()) {
            if (to.isZip()) {
                commit = NewFile.write(to.path().orElseThrow(), force, db::backup);
            } else {
                to.requireFree();
                commit = db.backup(to.options());
            }
        }
        context.print(
                Json.object().put("commit", commit).put("target", to.toString()),
                "Backed up commit " + commit + " to " + to + ".");
        return 0;
    }
}
