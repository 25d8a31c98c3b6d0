package dev.larchdb.engine.internal.storage.file;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.storage.Checksum;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of file, and the header that each starts with: {@code magic:8, version:4, salt:8, crc32c:4}.
 *
 * <p>No later version may change that layout, since its checksum is what tells a newer file from a damaged one.
 */
enum FileKind {
    MANIFEST("LARCHMAN", "manifest"),
    LOG("LARCHLOG", "commits"),
    SEGMENT("LARCHSEG", "pages"),
    RESERVE("LARCHRES", "reserve"),
    KEYS("LARCHKEY", "keys"),
    LOCK("LARCHLCK", "lock");

    static final int VERSION = 1;
    /** That of a manifest whose checkpoint names a feature, which a reader of version 1 must refuse. */
    static final int WITH_FEATURE = 2;

    static final int HEADER_BYTES = 24;

    private static final int VERSION_AT = 8;
    private static final int SALT_AT = 12;
    private static final int CHECKSUM_AT = 20;

    private final String magic;
    private final String extension;

    FileKind(String magic, String extension) {
        this.magic = magic;
        this.extension = extension;
    }

    String extension() {
        return extension;
    }

    static int versionFor(byte @Nullable [] checkpoint) {
        return Envelope.isOne(checkpoint) ? WITH_FEATURE : VERSION;
    }

    byte[] header(long salt) {
        return header(salt, VERSION);
    }

    byte[] header(long salt, int version) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
        header.put(magic.getBytes(US_ASCII)).putInt(version).putLong(salt);
        return header.putInt(Checksum.of(header.array(), 0, CHECKSUM_AT)).array();
    }

    /** Throws unless the bytes are the header that {@link #header} gives for the salt. */
    void check(byte[] header, long salt, String path) {
        if (Arrays.equals(header, header(salt))
                || (this == MANIFEST && Arrays.equals(header, header(salt, WITH_FEATURE)))) {
            return;
        }
        ByteBuffer fields = ByteBuffer.wrap(header);
        String place = path + ", offset 0";
        if (!new String(header, 0, VERSION_AT, US_ASCII).equals(magic)) {
            throw new DamagedDatabaseException(place, "the file does not start with " + magic);
        }
        int version = fields.getInt(VERSION_AT);
        if (fields.getInt(CHECKSUM_AT) != Checksum.of(header, 0, CHECKSUM_AT)) {
            throw new DamagedDatabaseException(
                    place, "the header, which names format version " + version + ", fails its checksum");
        }
        if (version != VERSION && (this != MANIFEST || version != WITH_FEATURE)) {
            throw new UnsupportedFormatException(path + " has format version " + Integer.toUnsignedString(version)
                    + ", and this Larch reads up to version " + (this == MANIFEST ? WITH_FEATURE : VERSION)
                    + ". Nothing was changed. Use a newer Larch.");
        }
        throw new DamagedDatabaseException(
                path + ", offset " + SALT_AT, "the file is not the one that the manifest lists under this name");
    }
}
