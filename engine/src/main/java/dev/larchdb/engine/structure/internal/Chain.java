package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Digests;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An ordered set of byte strings of any length, as a trie of chunks.
 *
 * <pre>
 * name, node, chunk             the last chunk of a string
 * name, node, chunk, digest     a full chunk of a string that goes on, and the digest of all of that string
 * </pre>
 *
 * <p>The node is null for first chunks, and else the digest of the chunks before. Every string has a key of its own in
 * each node that it passes, so the tree's counts give ranks, nothing is allocated, and writers of different strings
 * never conflict.
 */
public final class Chain {
    private static final int CHUNK = Chunks.SIZE;

    /** One chunk of a string, in its node. */
    private record Link(Prefix node, Prefix key) {}

    private final Prefix all;
    private final Prefix root;

    public Chain(String name) {
        all = Names.prefix(Space.CHAINED, name);
        root = all.then(null);
    }

    public boolean contains(Keys keys, byte[] string) {
        return keys.contains(last(links(string)).key().bytes());
    }

    public boolean insert(KeyEditor editor, byte[] string) {
        boolean absent = false;
        for (byte[] key : keysOf(string)) {
            absent = editor.insert(key, key.length);
        }
        return absent;
    }

    public boolean delete(KeyEditor editor, byte[] string) {
        boolean present = false;
        for (byte[] key : keysOf(string)) {
            present = editor.delete(key, key.length);
        }
        return present;
    }

    public long deleteAll(KeyEditor editor, byte[] prefix) {
        Link end = last(links(prefix));
        editor.guard(end.key().bytes(), after(end.key()));
        long count = count(editor, prefix);
        if (prefix.length == 0) {
            all.deleteAll(editor);
        } else {
            for (byte[] string = ceiling(editor, prefix, prefix);
                    string != null;
                    string = ceiling(editor, string, prefix)) {
                delete(editor, string);
            }
        }
        return count;
    }

    public long count(Keys keys, byte[] prefix) {
        Prefix start = last(links(prefix)).key();
        return keys.count(start.bytes(), after(start));
    }

    /** Returns the number of strings that are less than this one. */
    public long rank(Keys keys, byte[] string) {
        List<Link> links = links(string);
        long rank = 0;
        for (int level = 0; level < links.size(); level++) {
            rank += keys.count(links.get(level).node().bytes(), before(links, level));
        }
        return rank;
    }

    public byte @Nullable [] at(Keys keys, long rank) {
        KeyWriter string = new KeyWriter();
        long rest = rank;
        for (Prefix node = root; ; ) {
            try (Cursor cursor = keys.ascending(node.bytes(), after(node))) {
                if (rest < 0 || rest == Long.MAX_VALUE || !cursor.skip(rest + 1)) {
                    return null;
                }
                Prefix branch = follow(node, cursor, string);
                if (branch == null) {
                    return string.toBytes();
                }
                rest -= keys.count(node.bytes(), branch.bound(0));
                node = child(branch);
            }
        }
    }

    /** Returns the least string with the prefix that is not less than the bound. */
    public byte @Nullable [] ceiling(Keys keys, byte[] bound, byte[] prefix) {
        if (Arrays.compareUnsigned(bound, prefix) < 0) {
            return nearest(keys, prefix, prefix, true);
        }
        return starts(bound, prefix) ? nearest(keys, bound, prefix, true) : null;
    }

    /** Returns the greatest string with the prefix that is less than the bound. */
    public byte @Nullable [] lower(Keys keys, byte[] bound, byte[] prefix) {
        if (Arrays.compareUnsigned(bound, prefix) <= 0) {
            return null;
        }
        return nearest(
                keys,
                starts(bound, prefix) ? bound : new KeyWriter().raw(prefix).toUpperBound(),
                prefix,
                false);
    }

    void check(Keys keys, Consumer<String> problems) {
        long expected = 0;
        boolean whole = true;
        for (long rank = 0, size = count(keys, new byte[0]); whole && rank < size; rank++) {
            byte[] string = at(keys, rank);
            List<byte[]> own = string == null ? List.of() : keysOf(string);
            whole = string != null && own.stream().allMatch(keys::contains);
            expected += own.size();
        }
        if (!whole || expected != all.count(keys)) {
            problems.accept("The chained items " + all.describe() + " have a chunk that is missing or left over.");
        }
    }

    /** Looks beside the bound's last chunk, then beside each earlier one, as far up as the prefix allows. */
    private byte @Nullable [] nearest(Keys keys, byte[] bound, byte[] prefix, boolean up) {
        List<Link> links = links(bound);
        int top = Math.max(0, prefix.length - 1) / CHUNK;
        for (int level = links.size() - 1; level >= top; level--) {
            Link link = links.get(level);
            Prefix range = link.key().cut(link.node().length() + (level == top ? prefix.length - top * CHUNK : 0));
            byte[] from = level == links.size() - 1 ? link.key().bytes() : after(link.key());
            if (up && Arrays.compareUnsigned(from, after(range)) >= 0) {
                continue;
            }
            try (Cursor cursor =
                    up ? keys.ascending(from, after(range)) : keys.descending(range.bytes(), before(links, level))) {
                if (cursor.next()) {
                    KeyWriter string = new KeyWriter().raw(bound, 0, level * CHUNK);
                    return outermost(keys, follow(link.node(), cursor, string), string, up);
                }
            }
        }
        return null;
    }

    /** Completes a string with the first or the last of those that go on from a branch. */
    private byte[] outermost(Keys keys, @Nullable Prefix start, KeyWriter string, boolean first) {
        for (Prefix branch = start; branch != null; ) {
            Prefix node = child(branch);
            try (Cursor cursor =
                    first ? keys.ascending(node.bytes(), after(node)) : keys.descending(node.bytes(), after(node))) {
                if (!cursor.next()) {
                    throw new IllegalStateException("A chained item of " + all.describe() + " lacks a chunk.");
                }
                branch = follow(node, cursor, string);
            }
        }
        return string.toBytes();
    }

    /** Adds the cursor's chunk to a string, and returns its key without the digest if the string goes on. */
    private static @Nullable Prefix follow(Prefix node, Cursor cursor, KeyWriter string) {
        int end = Math.min(cursor.length(), node.length() + CHUNK);
        string.raw(cursor.key(), node.length(), end);
        return end < cursor.length() ? Prefix.of(cursor, end) : null;
    }

    /** Returns the bound below which a node has the strings that are less than the one with these links. */
    private static byte[] before(List<Link> links, int level) {
        Prefix key = links.get(level).key();
        return level == links.size() - 1 ? key.bytes() : key.bound(0);
    }

    private List<Link> links(byte[] string) {
        List<Link> links = new ArrayList<>();
        int from = 0;
        do {
            Prefix node = from == 0 ? root : child(last(links).key());
            int to = Math.min(string.length, from + CHUNK);
            links.add(new Link(node, Prefix.of(node.key().raw(string, from, to))));
            from = to;
        } while (from < string.length);
        return links;
    }

    private List<byte[]> keysOf(byte[] string) {
        List<Link> links = links(string);
        List<byte[]> keys = new ArrayList<>();
        byte[] end = last(links).key().bytes();
        byte[] digest = links.size() > 1 ? Digests.of(end) : end;
        for (Link link : links.subList(0, links.size() - 1)) {
            keys.add(link.key().key().raw(digest).toBytes());
        }
        keys.add(end);
        return keys;
    }

    private Prefix child(Prefix branch) {
        return all.then(Digests.of(branch.bytes()));
    }

    /** Returns the least bound above every key that starts with these bytes, whatever byte follows them. */
    private static byte[] after(Prefix start) {
        return Ranges.afterAllStartingWith(Arrays.copyOf(start.bytes(), start.length()));
    }

    private static boolean starts(byte[] string, byte[] prefix) {
        return string.length >= prefix.length && Arrays.equals(string, 0, prefix.length, prefix, 0, prefix.length);
    }

    private static Link last(List<Link> links) {
        return Objects.requireNonNull(links.get(links.size() - 1));
    }
}
