package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.function.Predicate;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/**
 * A page as it is stored. Decoding checks everything that the tree relies on.
 *
 * <pre>
 * page     codec (0: none), content | codec (1: LZ4), the content's length, an LZ4 block
 * content  0, keys | 1, the separators as keys, then for each child: id, count of keys, stored bytes
 * keys     count, then for each: bytes shared with the key before, number of further bytes, those bytes
 * </pre>
 */
final class PageCodec {
    private static final int PLAIN = 0;
    private static final int LZ4 = 1;
    private static final int LEAF = 0;
    private static final int BRANCH = 1;
    private static final int MAX_CONTENT = 1 << 15;
    private static final int FILL_STEP = 192;

    /** The two numbers before a key's bytes. */
    private static final int MOST_HEAD_BYTES = 4;

    // The pure Java codec needs neither a native library nor Unsafe.
    private static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();

    private PageCodec() {}

    static byte[] encode(Object body) {
        BytesOut content = new BytesOut(Leaf.MAX_BYTES + 256).oneByte(PLAIN);
        if (body instanceof Branch branch) {
            writeBranch(branch, content);
        } else {
            writeLeaf((byte[]) body, content);
        }
        int length = content.length() - 1;
        BytesOut packed = new BytesOut(COMPRESSOR.maxCompressedLength(length) + 16);
        int start = packed.oneByte(LZ4).number(length).length();
        int end = start + COMPRESSOR.compress(content.buffer(), 1, length, packed.buffer(), start);
        return end < length ? Arrays.copyOf(packed.buffer(), end) : content.toBytes();
    }

    /** Returns a leaf or a branch, or throws {@link IllegalArgumentException}. */
    static Object decode(byte[] page) {
        BytesIn in = unpack(page);
        Object body = switch (in.oneByte()) {
            case LEAF -> readLeaf(in);
            case BRANCH -> readBranch(in);
            default -> throw new IllegalArgumentException("its kind is unknown");
        };
        in.requireEnd();
        return body;
    }

    /**
     * Shows a visitor what follows a prefix in the keys of a stored leaf, and decodes no further than those. Returns their
     * number, or -1 if the visitor refuses one or the leaf ends before they are known to.
     */
    static int visit(byte[] page, byte[] prefix, int length, KeyReader reader, Predicate<KeyReader> visitor) {
        Lz4Block block = blockOf(page);
        byte[] content = block == null ? page : block.content();
        BytesIn in = new BytesIn(content, block == null ? 1 : 0, content.length);
        int filled = block == null ? page.length : block.fillTo(FILL_STEP);
        in.require(in.oneByte() == LEAF, "it is not at the height where the tree has it");
        KeyWriter rest = new KeyWriter();
        // How much of the prefix the last key had. A key that shares more with that one is also less than the prefix.
        int matched = 0;
        int found = 0;
        for (int left = in.numberUpTo(Leaf.MAX_BYTES); left > 0; left--) {
            int shared = in.numberUpTo(Keys.MAX_BYTES);
            int more = in.numberUpTo(Keys.MAX_BYTES);
            int from = in.skip(more);
            if (block != null && in.position() + MOST_HEAD_BYTES > filled) {
                filled = block.fillTo(in.position() + FILL_STEP);
            }
            if (shared < matched) {
                return found;
            } else if (shared == matched) {
                while (matched < length && from < in.position() && content[from] == prefix[matched]) {
                    from++;
                    matched++;
                }
                if (matched < length && from < in.position() && (content[from] & 0xFF) > (prefix[matched] & 0xFF)) {
                    return found;
                }
            }
            if (matched == length) {
                in.require(shared - length <= rest.length(), "a key shares more than there is");
                rest.truncate(Math.max(0, shared - length)).raw(content, from, in.position());
                if (!visitor.test(reader.reset(rest.buffer(), 0, rest.length()))) {
                    return -1;
                }
                found++;
            }
        }
        return -1;
    }

    private static BytesIn unpack(byte[] page) {
        Lz4Block block = blockOf(page);
        return block == null
                ? new BytesIn(page, 1, page.length)
                : new BytesIn(block.content(), 0, block.fillTo(Integer.MAX_VALUE));
    }

    /** Returns a page's compressed content, or null if that is plain. */
    private static @Nullable Lz4Block blockOf(byte[] page) {
        BytesIn in = new BytesIn(page);
        int codec = in.oneByte();
        if (codec == PLAIN) {
            return null;
        } else if (codec != LZ4) {
            throw new IllegalArgumentException("its codec, " + codec + ", is unknown");
        }
        int length = in.numberUpTo(MAX_CONTENT);
        return new Lz4Block(page, in.position(), length);
    }

    private static void writeLeaf(byte[] leaf, BytesOut out) {
        int count = Leaf.count(leaf);
        int prefix = Leaf.prefixLength(leaf);
        out.oneByte(LEAF).number(count);
        int previous = 0;
        int previousLength = 0;
        long previousHead = 0;
        for (int i = 0; i < count; i++) {
            int entry = Leaf.entry(leaf, i);
            int start = Leaf.suffixStart(leaf, entry);
            int length = Leaf.suffixLength(leaf, entry);
            long head = KeyHeads.of(leaf, start, length);
            int shared = Math.min(previousLength, Long.numberOfLeadingZeros(head ^ previousHead) >>> 3);
            while (shared >= Long.BYTES && shared < previousLength && leaf[previous + shared] == leaf[start + shared]) {
                shared++;
            }
            if (i == 0) {
                out.number(0).number((long) prefix + length).bytes(leaf, Leaf.HEADER, prefix);
            } else {
                out.number((long) prefix + shared).number((long) length - shared);
            }
            out.bytes(leaf, start + shared, length - shared);
            previous = start;
            previousLength = length;
            previousHead = head;
        }
    }

    /** Measures the keys in one pass and copies them in a second, each from the one before and from the page. */
    private static byte[] readLeaf(BytesIn in) {
        int count = in.numberUpTo(Leaf.MAX_BYTES);
        byte[] page = in.buffer();
        int start = in.position();
        byte[] leaf = blankLeafFor(in, count);
        int prefix = Leaf.prefixLength(leaf);
        BytesIn again = new BytesIn(page, start, in.position());
        int entry = Leaf.fill(leaf, count);
        int previous = entry;
        for (int i = 0; i < count; i++) {
            int shared = again.numberUpTo(Keys.MAX_BYTES);
            int more = again.numberUpTo(Keys.MAX_BYTES);
            int from = again.skip(more);
            int inPrefix = i == 0 ? prefix : 0;
            int kept = shared + inPrefix - prefix;
            if (kept < entry - previous && (page[from] & 0xFF) <= (leaf[previous + kept] & 0xFF)) {
                throw outOfOrder();
            }
            int length = shared + more - prefix;
            int at = Leaf.putEntry(leaf, i, entry, length);
            Lz4Block.copyAhead(leaf, previous, leaf, at, kept);
            Lz4Block.copyAhead(page, from + inPrefix, leaf, at + kept, more - inPrefix);
            previous = at;
            entry = at + length;
        }
        return Signposts.place(leaf);
    }

    /** Passes over some keys, and returns a leaf that has their prefix and just the room for them. */
    private static byte[] blankLeafFor(BytesIn in, int count) {
        BytesIn again = new BytesIn(in.buffer(), in.position(), in.position() + in.remaining());
        int first = in.position();
        int prefix = 0;
        int longest = 0;
        int total = 0;
        for (int i = 0, length = 0; i < count; i++) {
            int shared = in.numberUpTo(length);
            int more = in.numberUpTo(Keys.MAX_BYTES - shared);
            int from = in.skip(more);
            if (more == 0) {
                throw outOfOrder();
            }
            first = i == 0 ? from : first;
            prefix = i == 0 ? more : Math.min(prefix, shared);
            length = shared + more;
            longest = Math.max(longest, length);
            total += length;
        }
        int size = Leaf.HEADER + prefix + total + count * (Leaf.bytesFor(0) - prefix);
        boolean anyLong = Leaf.bytesFor(longest - prefix) > longest - prefix + Leaf.bytesFor(0);
        for (int i = 0; anyLong && i < count; i++) {
            int suffix = again.numberUpTo(Keys.MAX_BYTES) - prefix;
            int more = again.numberUpTo(Keys.MAX_BYTES);
            again.skip(more);
            size += Leaf.bytesFor(suffix + more) - Leaf.bytesFor(0) - (suffix + more);
        }
        if (size > 2 * Leaf.MAX_BYTES) {
            throw new IllegalArgumentException("its keys are too large for a leaf");
        }
        return Leaf.blank(in.buffer(), first, prefix, size);
    }

    private static IllegalArgumentException outOfOrder() {
        return new IllegalArgumentException("its keys are out of order");
    }

    private static void writeBranch(Branch branch, BytesOut out) {
        out.oneByte(BRANCH).number(branch.separators.length);
        byte[] previous = {};
        for (byte[] separator : branch.separators) {
            int shared = LeafShaper.shared(previous, separator);
            int more = separator.length - shared;
            out.number(shared).number(more).bytes(separator, shared, more);
            previous = separator;
        }
        for (int i = 0; i < branch.children.length; i++) {
            Page child = branch.children[i];
            out.number(child.id).number(branch.counts[i]).number(child.storedBytes);
        }
    }

    private static Branch readBranch(BytesIn in) {
        byte[][] separators = new byte[in.numberUpTo(Branch.MAX_CHILDREN - 1)][];
        byte[] key = new byte[Keys.MAX_BYTES];
        int length = 0;
        for (int i = 0; i < separators.length; i++) {
            length = readKey(in, key, length);
            separators[i] = Arrays.copyOf(key, length);
        }
        Page[] children = new Page[separators.length + 1];
        long[] counts = new long[children.length];
        for (int i = 0; i < children.length; i++) {
            long id = in.number();
            counts[i] = in.number();
            children[i] = new Page(id, in.number());
            if (id == 0 || counts[i] == 0) {
                throw new IllegalArgumentException("a child is missing or empty");
            }
        }
        return new Branch(children, counts, separators);
    }

    /** Turns the key in the buffer into the next one, which must be greater, and returns its length. */
    private static int readKey(BytesIn in, byte[] key, int length) {
        int shared = in.numberUpTo(length);
        int more = in.numberUpTo(key.length - shared);
        int start = in.skip(more);
        if (more == 0 || (shared < length && Byte.compareUnsigned(in.buffer()[start], key[shared]) <= 0)) {
            throw outOfOrder();
        }
        System.arraycopy(in.buffer(), start, key, shared, more);
        return shared + more;
    }
}
