package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.git.GitRepository;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export-git",
        description = "Adds one Git commit with a file for each row, creating a bare repository if need be.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch export-git ./larch-data shop.git",
            "  larch export-git ./larch-data ./seed -m 'Add the spring catalogue'"
        })
final class ExportGitCommand implements Task {
    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(index = "1", paramLabel = "REPO", description = "A bare repository, or the top of a working tree.")
    String repository = "";

    @Option(names = "--at", paramLabel = "WHEN", description = "As of " + Moment.HELP + ".")
    Moment at = Moment.LATEST;

    @Option(
            names = "--pages",
            negatable = true,
            description = "Packs about 100 rows into a file (as the last export did).")
    @Nullable
    Boolean pages;

    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Starts the commit's message.")
    String message = "";

    @Override
    public int run(CommandContext context) throws IOException {
        Location location = context.location(database);
        Path path = Location.file(repository);
        location.requireOutside(path);
        GitRepository git = GitRepository.at(path).message(message);
        GitRepository.Export export;
        long commit;
        try (Progress progress = context.progress("Exporting", "record");
                LarchDatabase db = location.read();
                Snapshot snapshot = at.snapshot(db)) {
            context.warnOfPlainExport(db);
            export = (pages == null ? git : git.pages(pages)).progress(progress).export(snapshot);
            commit = snapshot.commitNumber();
        }
        context.print(
                Json.object()
                        .put("commit", commit)
                        .put("gitCommit", export.commit())
                        .put("tree", export.tree())
                        .put("changed", export.changed()),
                "Exported commit " + commit + " to " + repository + " as " + export.commit()
                        + (export.changed() ? "." : ", which changes no file."));
        return 0;
    }
}
