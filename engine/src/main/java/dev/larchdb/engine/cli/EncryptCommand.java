package dev.larchdb.engine.cli;

import dev.larchdb.engine.json.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "encrypt",
        description = "Encrypts a plain database where it lies, with its history.",
        footerHeading = "%nExample:%n",
        footer = "  larch encrypt ./larch-data --key-file shop.key")
final class EncryptCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database, which nobody may have open.")
    String database = "";

    @Override
    public int run(CommandContext context) {
        Location location = context.location(database);
        boolean changed = Conversion.run(context, "Encrypting", location.withKey(null), context.requireKey());
        context.print(
                Json.object().put("encrypted", true).put("changed", changed),
                changed
                        ? "Encrypted " + location + ". Backups, replicas and exports from before are still plain."
                        : location + " is encrypted with this key already.");
        return 0;
    }
}
