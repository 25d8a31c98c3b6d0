package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.query.Harmless;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What every command is given: the streams, and the options that all commands take. */
final class CommandContext {
    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Prints JSON, one object on each line.")
    boolean json;

    @Option(names = "--progress", scope = ScopeType.INHERIT, description = "Shows progress even without a terminal.")
    boolean progress;

    @Option(
            names = "--table-prefix",
            paramLabel = "P",
            scope = ScopeType.INHERIT,
            description = "Starts the table names at a JDBC URL (larch_).")
    @Nullable
    String tablePrefix;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "Holds the encryption key ($LARCH_ENCRYPTION_KEY or $LARCH_ENCRYPTION_KEY_FILE).")
    @Nullable
    String keyFile;

    Map<String, String> environment = System.getenv();

    private @Nullable KeyText key;

    final InputStream in;
    final Writer out;
    final PrintWriter err;
    final boolean terminal;

    CommandContext(InputStream in, Writer out, PrintWriter err, boolean terminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    Location location(String argument) {
        return Location.of(argument, tablePrefix).withKey(key());
    }

    KeyText requireKey() {
        KeyText given = key();
        if (given == null) {
            throw KeyText.missing();
        }
        return given;
    }

    private @Nullable KeyText key() {
        if (key == null) {
            key = KeyText.find(keyFile, environment);
        }
        return key;
    }

    /** Says that what is about to be written of an encrypted database is plain. */
    void warnOfPlainExport(LarchDatabase db) {
        if (db.options().isEncrypted()) {
            String text = "The database is encrypted, but this export is not.";
            err.println(json ? Json.line(Json.object().put("warning", text)) : "larch: " + text);
            err.flush();
        }
    }

    /** Prints a result in the form that was asked for. */
    void print(JsonNode result, String text) {
        try {
            out.append(Harmless.lines(json ? Json.line(result) : text)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Prints an error in the form that was asked for. Only JSON has the details. */
    void complain(String message, ObjectNode details) {
        String text = Harmless.lines(message);
        err.println(json ? Json.line(Json.object().put("error", text).setAll(details)) : "larch: " + text);
        err.flush();
    }

    Progress progress(String label, String unit) {
        return new Progress(terminal || progress ? err : null, label, unit);
    }
}
