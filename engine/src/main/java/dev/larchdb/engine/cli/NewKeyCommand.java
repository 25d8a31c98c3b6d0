package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "new-key",
        description = "Makes a random encryption key.",
        footerHeading = "%nExample:%n",
        footer = "  larch new-key shop.key")
final class NewKeyCommand implements Task {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A new file that only you may read, or - for standard output (-).")
    String file = "-";

    @Override
    public int run(CommandContext context) throws IOException {
        String key = UserKey.generate();
        if (file.equals("-")) {
            context.print(Json.object().put("key", key), key);
            return 0;
        }
        NewFile.writeSecret(Location.file(file), (key + "\n").getBytes(US_ASCII));
        context.print(
                Json.object().put("file", file),
                "Wrote a new key to " + file + ". Keep a copy apart from the database and its backups:"
                        + " without the key, nobody can read them.");
        return 0;
    }
}
