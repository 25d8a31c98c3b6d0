package dev.larchdb.engine.internal.replica.form;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.security.SecureRandom;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names of a replica's objects. An entry of the journal is named by its slot. Any other object is named by the
 * journal's last slot when it was made and a random number, so no two writers ever choose one name.
 */
public final class ObjectNames {
    public static final String JOURNAL = "journal";
    public static final String DATA = "data";

    private static final Pattern NAME =
            Pattern.compile("journal/([0-9]{16})|data/([0-9]{16})-[0-9a-f]{16}\\.(?:pages|commits|base)");
    private static final SecureRandom RANDOM = new SecureRandom();

    private ObjectNames() {}

    public static String ofEntry(long slot) {
        return String.format(Locale.ROOT, "%s/%016d", JOURNAL, slot);
    }

    public static String fresh(long slot, ObjectKind kind) {
        return String.format(
                Locale.ROOT, "%s/%016d-%s.%s", DATA, slot, random(), kind.name().toLowerCase(Locale.ROOT));
    }

    public static String random() {
        return String.format(Locale.ROOT, "%016x", RANDOM.nextLong());
    }

    /** Returns the slot in a name, or -1 if the object is not one of Larch's. */
    public static long slotIn(String name) {
        Matcher matcher = NAME.matcher(name);
        return matcher.matches() ? Long.parseLong(matcher.group(matcher.group(1) != null ? 1 : 2)) : -1;
    }

    static void write(BytesOut out, String text) {
        out.counted(text.getBytes(US_ASCII));
    }

    /** Reads a name, and refuses one that could lead out of the replica. */
    static String read(BytesIn in) {
        String name = new String(in.counted(), US_ASCII);
        in.require(slotIn(name) >= 0, "it names an object that cannot be");
        return name;
    }
}
