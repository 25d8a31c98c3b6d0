package dev.larchdb.engine.cli;

import dev.larchdb.engine.Changes;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.KeyChanges;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description = "Shows what differs between two points in history.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch diff ./larch-data 41 42", "  larch diff ./larch-data 2024-12-31T09:00Z --json"})
final class DiffCommand implements Task {
    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(index = "1", paramLabel = "FROM", description = "The start: " + Moment.HELP + ".")
    Moment from = Moment.LATEST;

    @Parameters(index = "2", arity = "0..1", paramLabel = "TO", description = "The end (the latest commit).")
    Moment to = Moment.LATEST;

    @Override
    public int run(CommandContext context) {
        try (LarchDatabase db = context.location(database).read();
                Snapshot before = from.snapshot(db);
                Snapshot after = to.snapshot(db);
                Changes changes = db.history().diff(before.commitNumber(), after.commitNumber())) {
            new Differences(before, after, (KeyChanges) changes, context::print).report();
            return 0;
        }
    }
}
