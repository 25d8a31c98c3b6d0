package dev.larchdb.engine.cli;

import dev.larchdb.engine.json.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "decrypt",
        description = "Makes an encrypted database plain where it lies, with its history.",
        footerHeading = "%nExample:%n",
        footer = "  larch decrypt ./larch-data --key-file shop.key")
final class DecryptCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database, which nobody may have open.")
    String database = "";

    @Override
    public int run(CommandContext context) {
        Location location = context.location(database).withKey(context.requireKey());
        boolean changed = Conversion.run(context, "Decrypting", location, null);
        context.print(
                Json.object().put("encrypted", false).put("changed", changed),
                changed
                        ? "Decrypted " + location + ". Backups and replicas from before still need the key."
                        : location + " is plain already.");
        return 0;
    }
}
