package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Arrays;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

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

    // The pure Java codec needs neither a native library nor Unsafe.
    private static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
    private static final LZ4SafeDecompressor DECOMPRESSOR =
            LZ4Factory.safeInstance().safeDecompressor();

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
        BytesIn in = unpack(new BytesIn(page));
        Object body = switch (in.oneByte()) {
            case LEAF -> readLeaf(in);
            case BRANCH -> readBranch(in);
            default -> throw new IllegalArgumentException("its kind is unknown");
        };
        in.requireEnd();
        return body;
    }

    private static BytesIn unpack(BytesIn in) {
        int codec = in.oneByte();
        if (codec == PLAIN) {
            return in;
        } else if (codec != LZ4) {
            throw new IllegalArgumentException("its codec, " + codec + ", is unknown");
        }
        byte[] content = new byte[in.numberUpTo(MAX_CONTENT)];
        try {
            if (DECOMPRESSOR.decompress(in.buffer(), in.position(), in.remaining(), content, 0) == content.length) {
                return new BytesIn(content);
            }
        } catch (LZ4Exception | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("it cannot be decompressed", e);
        }
        throw new IllegalArgumentException("it is shorter than it says");
    }

    private static void writeLeaf(byte[] leaf, BytesOut out) {
        int count = Leaf.count(leaf);
        int prefix = Leaf.prefixLength(leaf);
        out.oneByte(LEAF).number(count);
        int previous = 0;
        int previousLength = 0;
        for (int i = 0; i < count; i++) {
            int entry = Leaf.entry(leaf, i);
            int start = Leaf.suffixStart(leaf, entry);
            int length = Leaf.suffixLength(leaf, entry);
            int shared = 0;
            while (shared < previousLength && leaf[previous + shared] == leaf[start + shared]) {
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
        }
    }

    private static byte[] readLeaf(BytesIn in) {
        int count = in.numberUpTo(Leaf.MAX_BYTES);
        BytesIn ahead = new BytesIn(in.buffer(), in.position(), in.position() + in.remaining());
        int[] lengths = new int[count];
        int prefix = 0;
        for (int i = 0; i < count; i++) {
            int shared = ahead.numberUpTo(Keys.MAX_BYTES);
            int more = ahead.numberUpTo(Keys.MAX_BYTES);
            ahead.skip(more);
            lengths[i] = shared + more;
            prefix = i == 0 ? more : Math.min(prefix, shared);
        }
        int size = Leaf.HEADER + prefix;
        for (int length : lengths) {
            size += Leaf.bytesFor(length - prefix);
        }
        if (size > 2 * Leaf.MAX_BYTES) {
            throw new IllegalArgumentException("its keys are too large for a leaf");
        }
        byte[] key = new byte[Keys.MAX_BYTES];
        int length = count == 0 ? 0 : readKey(in, key, 0);
        byte[] leaf = Leaf.blank(key, 0, prefix, size);
        for (int i = 0; i < count; i++) {
            length = i == 0 ? length : readKey(in, key, length);
            System.arraycopy(key, prefix, leaf, Leaf.makeEntry(leaf, i, length - prefix), length - prefix);
        }
        return Signposts.place(leaf);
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
            throw new IllegalArgumentException("its keys are out of order");
        }
        System.arraycopy(in.buffer(), start, key, shared, more);
        return shared + more;
    }
}
