package dev.larchdb.engine.internal.replica.form;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The kinds of object, and the frame round each: {@code magic:8, version:4, kind:1, body, crc32c:4}.
 *
 * <p>The checksum is bound to the object's name. No later version may change the frame, since the checksum is what tells
 * a newer object from a damaged one.
 */
public enum ObjectKind {
    CLAIM('O'),
    INDEX('I'),
    COMMITS('C'),
    PAGES('P'),
    BASE('B');

    /** An object takes pages or commits until it has this size. S3 would allow 5 GB, but objects pass through the heap. */
    public static final int FULL_BYTES = 4 << 20;

    private static final byte[] MAGIC = "LARCHREP".getBytes(US_ASCII);
    private static final int VERSION = 1;
    private static final int KIND_AT = 12;

    private final byte code;

    ObjectKind(char code) {
        this.code = (byte) code;
    }

    /** Checks an object's frame, and returns its kind. Damage is an {@link IllegalArgumentException}. */
    static ObjectKind of(String name, byte[] object) {
        int end = object.length - Checksum.BYTES;
        if (end <= KIND_AT || !Arrays.equals(object, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new IllegalArgumentException("it does not start with LARCHREP");
        }
        ByteBuffer fields = ByteBuffer.wrap(object);
        if (fields.getInt(end) != checksum(name, object, end)) {
            throw new IllegalArgumentException("it fails its checksum");
        }
        int version = fields.getInt(MAGIC.length);
        if (version != VERSION) {
            throw new UnsupportedFormatException("The replica's object " + name + " has format version "
                    + Integer.toUnsignedString(version) + ", and this Larch reads version " + VERSION
                    + ". Nothing was changed. Use a newer Larch.");
        }
        return Arrays.stream(values())
                .filter(kind -> kind.code == object[KIND_AT])
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("it is of no known kind"));
    }

    /** Returns the body of an object whose frame was checked. */
    static BytesIn bodyOf(byte[] object) {
        return new BytesIn(object, KIND_AT + 1, object.length - Checksum.BYTES);
    }

    /** Ends what {@link #begin} began. */
    static byte[] finish(String name, BytesOut out) {
        return out.int32(checksum(name, out.buffer(), out.length())).toBytes();
    }

    BytesOut begin(int bodyBytes) {
        return new BytesOut(bodyBytes + 64).bytes(MAGIC).int32(VERSION).oneByte(code);
    }

    BytesIn open(String name, byte[] object) {
        if (of(name, object) != this) {
            throw new IllegalArgumentException("it is of another kind");
        }
        return bodyOf(object);
    }

    private static int checksum(String name, byte[] object, int length) {
        byte[] text = name.getBytes(US_ASCII);
        return Checksum.at(0, Integer.toUnsignedLong(Checksum.of(text, 0, text.length)), object, 0, length);
    }
}
