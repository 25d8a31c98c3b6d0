package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.internal.seal.UserKey;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A key that the command line was given. It is read once, since its file may be a pipe. */
final class KeyText {
    private static final String VARIABLE = "LARCH_ENCRYPTION_KEY";
    private static final String FILE_VARIABLE = "LARCH_ENCRYPTION_KEY_FILE";

    private final String text;
    private final UserKey key;

    private KeyText(String text, String name) {
        this.text = text;
        this.key = UserKey.parse(text, name);
    }

    static KeyText inFile(String file) {
        Path path = Location.file(file);
        return new KeyText(UserKey.textOf(path), "The key in " + path);
    }

    /** Returns the key in the file, if one is named, or else the environment's, if that has one. */
    static @Nullable KeyText find(@Nullable String file, Map<String, String> environment) {
        String text = environment.get(VARIABLE);
        String named = environment.get(FILE_VARIABLE);
        if (file != null) {
            return inFile(file);
        } else if (text != null && named != null) {
            throw new UsageException("Both " + VARIABLE + " and " + FILE_VARIABLE + " are set. Unset one.");
        } else if (named != null) {
            return inFile(named);
        }
        return text == null ? null : new KeyText(text, VARIABLE);
    }

    static UsageException missing() {
        return new UsageException("This needs a key. Give --key-file, or set " + VARIABLE + " or " + FILE_VARIABLE
                + ". 'larch new-key' makes one.");
    }

    UserKey key() {
        return key;
    }

    LarchOptions asKey(LarchOptions options) {
        return options.encryptionKey(text);
    }

    LarchOptions asPreviousKey(LarchOptions options) {
        return options.previousEncryptionKey(text);
    }
}
