package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.git.GitRepository;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.engine.json.internal.Json;
import java.lang.invoke.MethodHandle;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import-git",
        description = "Builds a database from a Git revision, which may be edited or merged.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch import-git shop.git ./larch-data",
            "  larch import-git ./seed ./larch-data main~2",
            "  larch import-git . ./larch-data HEAD:seed"
        })
final class ImportGitCommand implements Task {
    private static final MethodHandle UNCOMMITTED =
            Door.toMethod(GitRepository.class, "hasUncommittedChanges", boolean.class);

    @Parameters(index = "0", paramLabel = "REPO", description = "A bare repository, or the top of a working tree.")
    String repository = "";

    @Parameters(index = "1", paramLabel = "DB", description = "The database, which is created if need be.")
    String database = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "REVISION",
            description = "A commit, or a directory in one (HEAD).")
    String revision = "HEAD";

    @Option(names = "--add", description = "Adds to a database that exists. Nothing in it is replaced.")
    boolean add;

    @Override
    public int run(CommandContext context) {
        Location location = context.location(database);
        long count;
        boolean uncommitted;
        try (Progress progress = context.progress("Importing", "record")) {
            GitRepository git = GitRepository.at(Location.file(repository)).progress(progress);
            uncommitted = revision.equals("HEAD") && Door.open(() -> (boolean) UNCOMMITTED.invokeExact(git));
            Function<LarchDatabase, Long> work = db -> git.importInto(db, revision);
            count = add ? location.writeOrCreate(work) : location.create(work);
        }
        context.print(
                Json.object().put("records", count).put("uncommitted", uncommitted),
                "Imported " + Words.count(count, "record") + " of " + revision + " into " + location + "."
                        + (uncommitted
                                ? " The working tree has changes that are not committed, which were left out."
                                : ""));
        return 0;
    }
}
