package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.json.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "change-key",
        description = "Puts an encrypted database under another key.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch change-key ./larch-data --key-file old.key --new-key-file new.key",
            "  larch change-key ./larch-data --key-file leaked.key --new-key-file new.key --rewrite"
        })
final class ChangeKeyCommand implements Task {
    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Option(names = "--new-key-file", required = true, paramLabel = "FILE", description = "Holds the key to change to.")
    String newKeyFile = "";

    @Option(
            names = "--rewrite",
            description =
                    "Also encrypts all data anew, so that the old key and an old copy reveal nothing of this one.")
    boolean rewrite;

    @Override
    public int run(CommandContext context) {
        KeyText old = context.requireKey();
        KeyText next = KeyText.inFile(newKeyFile);
        Location location = context.location(database).withKey(next).withPreviousKey(old);
        if (rewrite) {
            Conversion.run(context, "Encrypting", location, next);
        } else {
            try (LarchDatabase db = location.write()) {
                // In tables, this lets go of the older checkpoints, which the old key opens.
                db.checkpoint();
            }
        }
        context.print(
                Json.object().put("encrypted", true).put("rewritten", rewrite),
                location + " is now under the key in " + newKeyFile + ". Backups from before still need the old one."
                        + (rewrite
                                ? " So does a replica: give the database a new replica, and delete the old one."
                                : " So does a replica, until the service next starts."));
        return 0;
    }
}
