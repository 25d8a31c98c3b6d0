package dev.larchdb.autoconfigure.console.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** The ETags of an entity, which covers its values and to-one links, and of the whole database. */
public final class Etags {

    private Etags() {}

    public static String of(Row row) {
        return '"' + digest(Json.line(RowJson.write(row))) + '"';
    }

    public static String digest(String text) {
        MessageDigest digest = newDigest();
        digest.update(text.getBytes(UTF_8));
        return text(digest);
    }

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256.", e);
        }
    }

    public static String text(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest(), 0, 12);
    }

    public static String ofCommit(long commit) {
        return "\"commit-" + commit + '"';
    }

    /** Tells whether an If-Match holds for something that exists. The quotes may be left out. */
    public static boolean matches(String condition, String etag) {
        return Arrays.stream(condition.split(","))
                .map(String::strip)
                .anyMatch(each -> each.equals("*") || each.equals(etag) || etag.equals('"' + each + '"'));
    }
}
