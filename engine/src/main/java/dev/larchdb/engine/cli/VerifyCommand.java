package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.replica.restore.ReplicaCheck;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "verify",
        description = "Checks every checksum, count, inverse and index. Exits with 3 on damage.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch verify ./larch-data", "  larch verify s3://bucket/shop"})
final class VerifyCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database, or the URL of a replica.")
    String database = "";

    @Mixin
    final ReplicaOptions replica = new ReplicaOptions();

    @Override
    @SuppressWarnings("try") // The progress shows only the time.
    public int run(CommandContext context) {
        if (StoreAddress.looksLikeOne(database)) {
            return verifyReplica(context);
        }
        Location location = context.location(database);
        List<String> problems;
        try (Progress progress = context.progress("Verifying", "");
                LarchDatabase db = location.read()) {
            problems = db.verify();
        } catch (DamagedDatabaseException e) {
            problems = List.of(String.valueOf(e.getMessage()));
        }
        return report(
                context, Json.object(), problems, location + " is sound.", "Restore a backup, or try 'larch salvage'.");
    }

    @SuppressWarnings("try") // The progress shows only the time.
    private int verifyReplica(CommandContext context) {
        ReplicaCheck.Findings found;
        try (ReplicaObjects objects = replica.open(database);
                Progress progress = context.progress("Verifying", "")) {
            found = new StoredReplica(objects, context).verify();
        } catch (DamagedDatabaseException e) {
            found = new ReplicaCheck.Findings(List.of(), List.of(String.valueOf(e.getMessage())), false);
        }
        ObjectNode json = Json.object();
        ArrayNode commits = json.putArray("commits");
        found.spans()
                .forEach(span -> commits.addObject().put("first", span.first()).put("last", span.last()));
        String spans = found.spans().stream()
                .map(span -> span.first() + " to " + span.last())
                .collect(Collectors.joining(", "));
        String rescue = found.spans().stream()
                .reduce((earlier, later) -> later)
                .map(span -> " If it is lost, try 'larch restore' with --at " + span.last() + " or an earlier commit.")
                .orElse("");
        return report(
                context,
                json,
                found.problems(),
                database + " is sound. It holds the commits " + spans + ".",
                "While the database itself is whole, give it a new replica." + rescue);
    }

    private static int report(
            CommandContext context, ObjectNode details, List<String> problems, String sound, String advice) {
        ObjectNode json = Json.object().put("ok", problems.isEmpty());
        problems.forEach(json.putArray("problems")::add);
        context.print(
                json.setAll(details),
                problems.isEmpty()
                        ? sound
                        : String.join("\n", problems) + "\n" + Words.count(problems.size(), "problem") + ". " + advice);
        return problems.isEmpty() ? 0 : DAMAGED;
    }
}
