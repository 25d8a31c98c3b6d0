package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.storage.Checksum;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code header, wrapped root key, crc32c} of an encrypted database. Only salvage reads the key from it, since
 * nothing at all could otherwise be rescued once the manifest is damaged. It follows the manifest, at the latest when
 * the database is next opened for writing.
 */
final class SpareKey {
    static final String NAME = "larch.keys";
    static final String DRAFT = "larch.keys.new";
    static final int MAX_BYTES = 4096;

    private final Volume volume;
    /** What the file is known to hold, or null if there is none. */
    private byte @Nullable [] stored;

    SpareKey(Volume volume, boolean exists) {
        this.volume = volume;
        this.stored = exists ? new byte[0] : null;
    }

    /** Returns the wrapped key in the bytes of the file, or null if they fail their checksum. */
    static byte @Nullable [] keyIn(byte[] file) {
        int end = file.length - Checksum.BYTES;
        return end > FileKind.HEADER_BYTES && ByteBuffer.wrap(file).getInt(end) == Checksum.of(file, 0, end)
                ? Arrays.copyOfRange(file, FileKind.HEADER_BYTES, end)
                : null;
    }

    /** Makes the file hold the key of the manifest's checkpoint, or removes it if that has none. */
    synchronized void follow(byte @Nullable [] checkpoint) {
        byte[] wanted = contentFor(checkpoint);
        if (Arrays.equals(wanted, stored)) {
            return;
        }
        if (wanted == null) {
            volume.remove(NAME);
        } else if (stored == null || !Arrays.equals(wanted, read())) {
            new WholeFile(volume, NAME, DRAFT).replaceWith(wanted);
        }
        stored = wanted;
    }

    synchronized void verify(byte @Nullable [] checkpoint) {
        byte[] wanted = contentFor(checkpoint);
        if (wanted != null && (stored == null || !Arrays.equals(wanted, read()))) {
            throw new StorageException("The spare copy of the wrapped key, " + volume.pathOf(NAME) + ", is missing or"
                    + " differs from the manifest. No data is lost. Opening the database for writing renews it.");
        }
    }

    private static byte @Nullable [] contentFor(byte @Nullable [] checkpoint) {
        if (checkpoint == null || !Envelope.isOne(checkpoint)) {
            return null;
        }
        BytesOut out = new BytesOut(160).bytes(FileKind.KEYS.header(0)).bytes(Envelope.keyOnly(checkpoint));
        return out.int32(Checksum.of(out.buffer(), 0, out.length())).toBytes();
    }

    private byte[] read() {
        return volume.read(NAME, () -> {
            try (Directory.Handle file = volume.directory().open(NAME, false)) {
                byte[] bytes = new byte[MAX_BYTES];
                return Arrays.copyOf(bytes, file.read(0, bytes, 0, bytes.length));
            }
        });
    }
}
