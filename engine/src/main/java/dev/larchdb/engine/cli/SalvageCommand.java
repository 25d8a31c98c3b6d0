package dev.larchdb.engine.cli;

import dev.larchdb.engine.cli.internal.salvage.Salvage;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "salvage",
        description = "Copies what is readable of a damaged database into a new one, and lists what was lost.",
        footerHeading = "%nExample:%n",
        footer = "  larch salvage ./larch-data ./rescued")
final class SalvageCommand implements Task {
    @Parameters(index = "0", paramLabel = "DB", description = "The damaged database, which stays as it is.")
    String database = "";

    @Parameters(index = "1", paramLabel = "TARGET", description = "Where there is no database yet.")
    String target = "";

    @Override
    public int run(CommandContext context) throws IOException {
        Location from = context.location(database);
        Location to = context.location(target);
        from.requireOutside(to);
        Salvage result;
        try (Progress progress = context.progress("Salvaging", "record");
                Remains remains = from.remains()) {
            result = to.create(db -> Salvage.run(remains, db, progress));
        }
        List<String> losses = result.losses();
        ObjectNode json = Json.object().put("commit", result.commit()).put("target", to.toString());
        losses.forEach(json.putArray("lost")::add);
        context.print(
                json,
                "Salvaged commit " + result.commit() + " into " + to
                        + (losses.isEmpty() ? ". Nothing was lost." : ". Lost:\n  " + String.join("\n  ", losses)));
        return losses.isEmpty() ? 0 : DAMAGED;
    }
}
