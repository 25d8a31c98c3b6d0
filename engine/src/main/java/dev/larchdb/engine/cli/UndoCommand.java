package dev.larchdb.engine.cli;

import dev.larchdb.engine.eav.internal.undo.Reversal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "undo",
        description = "Takes back what one commit did, by a new commit.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch undo ./larch-data 42 --dry-run", "  larch undo ./larch-data 42"})
final class UndoCommand implements Task {

    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(index = "1", paramLabel = "COMMIT", description = "The commit's number, as 'larch log' lists it.")
    long commit;

    @Mixin
    ReversalRun run = new ReversalRun();

    @Override
    public int run(CommandContext context) {
        return run.run(context, database, db -> Reversal.ofCommit(db, commit));
    }
}
