package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.change.Transition;
import dev.larchdb.engine.eav.internal.undo.Reversal;
import dev.larchdb.engine.error.UndoRefusedException;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** What {@code undo} and {@code undelete} share: they show the changes, and make them unless this is a dry run. */
final class ReversalRun {

    @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
    boolean dryRun;

    int run(CommandContext context, String database, Function<LarchDatabase, Reversal> find) {
        Location location = context.location(database);
        try (LarchDatabase db = dryRun ? location.read() : location.write()) {
            Reversal reversal = find.apply(db);
            if (dryRun) {
                preview(context, db, reversal);
            } else {
                apply(context, db, reversal);
            }
            return 0;
        } catch (UndoRefusedException e) {
            ObjectNode details = Json.object().put("exitCode", Task.FAILED);
            e.commits().forEach(details.putArray("commits")::add);
            context.complain(String.valueOf(e.getMessage()), details);
            return Task.FAILED;
        }
    }

    private static void preview(CommandContext context, LarchDatabase db, Reversal reversal) {
        try (Reversal.DryRun run = reversal.dryRun();
                Snapshot before = db.history().snapshotAt(run.pending().before().commit())) {
            if (!run.outcome().obstacles().isEmpty()) {
                throw reversal.refusal(run.outcome().obstacles());
            }
            new Differences(before, run.trial(), run.pending().changes(), context::print).report();
            conclude(context, reversal, run.outcome().omissions(), null);
        }
    }

    private static void apply(CommandContext context, LarchDatabase db, Reversal reversal) {
        Reversal.Applied applied = reversal.apply(null);
        try (Transition made = Transition.of(db.history(), db.history().commit(applied.commit()))) {
            new Differences(made.before(), made.after(), made.keys(), context::print).report();
        }
        conclude(context, reversal, applied.omissions(), applied.commit());
    }

    private static void conclude(
            CommandContext context, Reversal reversal, List<String> omissions, @Nullable Long commit) {
        omissions.forEach(omission -> context.print(Json.object().put("omitted", omission), omission));
        context.print(
                Json.object().put("takesBack", reversal.commit()).put("commit", commit),
                reversal.note()
                        + (commit == null
                                ? ": a dry run, so nothing was changed."
                                : ": done as commit " + commit + "."));
    }
}
