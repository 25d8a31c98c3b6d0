package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/**
 * Tells, without the schema, what a key is about. A key's <em>subject</em> is its prefix up to the end of an entity's id,
 * and its <em>family</em> is the prefix before that id. The schema is one subject, and other keys have none.
 */
public final class Subjects {
    /** A composite id starts with a byte from here on, which starts no component, and ends with 00. */
    private static final int FIRST_OPENING = 0xB0;

    private Subjects() {}

    /** Returns the length of the family that the first bytes of a key name, or 0 if they name none. */
    public static int familyLength(byte[] key, int length) {
        int numbers = length == 0 ? -1 : numbersBeforeId(key[0]);
        if (numbers < 0) {
            return 0;
        }
        KeyReader in = new KeyReader(key, 1, length);
        for (; numbers > 0 && in.hasMore(); numbers--) {
            in.skip();
        }
        return numbers == 0 ? in.position() : 0;
    }

    /** Returns the length of the subject that the first bytes of a key name, or 0 if they name none. */
    public static int subjectLength(byte[] key, int length) {
        try {
            int family = familyLength(key, length);
            return family == 0 || key[0] == Space.SCHEMA.tag() ? family : endOfId(new KeyReader(key, family, length));
        } catch (IllegalArgumentException endsEarly) {
            return 0;
        }
    }

    /** Returns the prefix of the values of the entity that a key is a value, a link or a large object of; or null. */
    public static byte @Nullable [] entityOf(byte[] key, int length) {
        int tag = key[0];
        boolean own = tag != Space.SCHEMA.tag() && tag != Space.EXTENT.tag() && tag != Space.INVERSE.tag();
        int end = own ? subjectLength(key, length) : 0;
        if (end == 0) {
            return null;
        }
        KeyReader root = new KeyReader(key, 1, length);
        root.skip();
        int id = familyLength(key, length);
        return Space.ROW.key().raw(key, 1, root.position()).raw(key, id, end).toBytes();
    }

    /** Hashes a subject or a family. An entity's values and its place in the extent hash alike, as both mostly change together. */
    public static int hash(byte[] key, int length) {
        long hash = key[0] == Space.EXTENT.tag() ? Space.ROW.tag() : key[0];
        for (int i = 1; i < length; i++) {
            hash = ((hash << 8) + (key[i] & 0xFF) + 1) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32);
    }

    private static int numbersBeforeId(int tag) {
        if (tag == Space.ROW.tag() || tag == Space.EXTENT.tag() || tag == Space.LARGE_ATTRIBUTE.tag()) {
            return 1;
        } else if (tag == Space.LINK.tag() || tag == Space.INVERSE.tag() || tag == Space.LINK_ORDER.tag()) {
            return 2;
        }
        return tag == Space.SCHEMA.tag() ? 0 : -1;
    }

    private static int endOfId(KeyReader in) {
        int open = 0;
        do {
            int lead = in.peek();
            if (lead == 0 || lead >= FIRST_OPENING) {
                open += in.raw() == 0 ? -1 : 1;
            } else {
                in.skip();
            }
        } while (open > 0);
        return in.position();
    }
}
