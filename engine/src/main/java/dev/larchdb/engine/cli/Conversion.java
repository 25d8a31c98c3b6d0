package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.EncryptionKeyException;
import org.jspecify.annotations.Nullable;

/** Rewrites a database under another key or none, so that a command that was cut short can simply be given again. */
final class Conversion {
    private Conversion() {}

    /** Tells whether there was anything left to convert. */
    @SuppressWarnings("try") // The progress shows only the time.
    static boolean run(CommandContext context, String label, Location from, @Nullable KeyText to) {
        try (Progress progress = context.progress(label, "")) {
            from.reseal(to);
            return true;
        } catch (EncryptionKeyException refused) {
            try {
                // Opening removes the old files, if the last attempt did not get that far.
                from.withKey(to).write().close();
                return false;
            } catch (EncryptionKeyException notDoneEither) {
                throw from.options().isEncrypted() ? refused : notDoneEither;
            }
        }
    }
}
