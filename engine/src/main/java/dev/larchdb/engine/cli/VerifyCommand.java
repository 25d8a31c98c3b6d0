package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "verify",
        description = "Checks every checksum, count, inverse and index. Exits with 3 on damage.",
        footerHeading = "%nExample:%n",
        footer = "  larch verify ./larch-data")
final class VerifyCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Override
    @SuppressWarnings("try") // The progress shows only the time.
    public int run(CommandContext context) {
        Location location = context.location(database);
        List<String> problems;
        try (Progress progress = context.progress("Verifying", "");
                LarchDatabase db = location.read()) {
            problems = db.verify();
        } catch (DamagedDatabaseException e) {
            problems = List.of(String.valueOf(e.getMessage()));
        }
        ObjectNode json = Json.object().put("ok", problems.isEmpty());
        problems.forEach(json.putArray("problems")::add);
        context.print(
                json,
                problems.isEmpty()
                        ? location + " is sound."
                        : String.join("\n", problems) + "\n" + Words.count(problems.size(), "problem")
                                + ". Restore a backup, or try 'larch salvage'.");
        return problems.isEmpty() ? 0 : DAMAGED;
    }
}
