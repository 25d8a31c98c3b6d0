package dev.larchdb.engine.internal.storage;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** CRC-32C, plain or bound to the place where the bytes belong. */
public final class Checksum {
    public static final int BYTES = Integer.BYTES;

    private Checksum() {}

    public static int of(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    /** Covers the salt and the address, as eight bytes each, and then the bytes. */
    public static int at(long salt, long address, byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(salt)
                .putLong(address)
                .array());
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
