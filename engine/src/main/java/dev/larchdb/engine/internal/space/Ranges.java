package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;

/** The ranges of keys that share a prefix. */
public final class Ranges {
    /** The start of the range that holds all keys. */
    public static final byte[] FIRST_KEY = {};

    /** The end of that range. */
    public static final byte[] END_OF_KEYS = end(FIRST_KEY);

    private Ranges() {}

    /** Returns the bound above a prefix that is followed by whole components. */
    public static byte[] end(byte[] prefix) {
        return KeyWriter.upperBound(prefix, prefix.length);
    }

    /** Returns the bound above a prefix that is followed by any bytes, as one cut within a component is. */
    public static byte[] afterAllStartingWith(byte[] prefix) {
        int last = prefix.length - 1;
        while (prefix[last] == (byte) 0xFF) {
            last--;
        }
        byte[] bound = Arrays.copyOf(prefix, last + 1);
        bound[last]++;
        return bound;
    }

    public static byte[] join(byte[] prefix, byte[] rest) {
        byte[] key = Arrays.copyOf(prefix, prefix.length + rest.length);
        System.arraycopy(rest, 0, key, prefix.length, rest.length);
        return key;
    }

    /** Tells whether a range holds the key that is the first bytes of an array. */
    public static boolean holds(byte[] from, byte[] to, byte[] key, int length) {
        return Arrays.compareUnsigned(key, 0, length, from, 0, from.length) >= 0
                && Arrays.compareUnsigned(key, 0, length, to, 0, to.length) < 0;
    }

    public static Cursor under(Keys keys, byte[] prefix) {
        return keys.ascending(prefix, end(prefix));
    }

    /** Walks the keys under a prefix, all of which are guarded at every isolation level. */
    public static Cursor guarded(KeyEditor editor, byte[] prefix) {
        byte[] end = end(prefix);
        editor.guard(prefix, end);
        return editor.unchecked().ascending(prefix, end);
    }

    /** Tells whether a key is there, and guards that answer at every isolation level. */
    public static boolean guardedContains(KeyEditor editor, byte[] key) {
        editor.guard(key, Arrays.copyOf(key, key.length + 1));
        return editor.unchecked().contains(key);
    }

    /** Tells whether there is no key under a prefix. If so, a transaction guards that at every isolation level. */
    public static boolean staysEmpty(Keys keys, byte[] prefix) {
        boolean empty = count(keys.unchecked(), prefix) == 0;
        if (empty && keys instanceof KeyEditor editor) {
            guard(editor, prefix);
        }
        return empty;
    }

    public static void guard(KeyEditor editor, byte[] prefix) {
        editor.guard(prefix, end(prefix));
    }

    public static long count(Keys keys, byte[] prefix) {
        return keys.count(prefix, end(prefix));
    }

    public static void delete(KeyEditor editor, byte[] prefix) {
        editor.deleteRange(prefix, end(prefix));
    }

    /** Copies what follows the first bytes of the cursor's key. */
    public static byte[] rest(Cursor cursor, int from) {
        return cursor.copyKey(from);
    }

    public static boolean startsWith(Cursor cursor, byte[] prefix) {
        return cursor.length() >= prefix.length
                && Arrays.equals(cursor.key(), 0, prefix.length, prefix, 0, prefix.length);
    }
}
