package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What precedes a commit's body in a log file: {@code number:8, token:8, length:4, number - synced:4, crc32c of the
 * body:4, crc32c:4}. The last is bound to the file's salt and the record's offset, so a header is believed by itself.
 *
 * @param synced the last commit that was known to be durable when this one was written
 */
record RecordHeader(long number, long token, int length, long synced, int bodyChecksum) {
    static final int BYTES = 32;

    private static final int CHECKED = BYTES - Checksum.BYTES;

    static RecordHeader of(LogRecord commit, long synced) {
        byte[] body = commit.body();
        return new RecordHeader(
                commit.number(), commit.token(), body.length, synced, Checksum.of(body, 0, body.length));
    }

    void writeTo(BytesOut out, long salt, long offset) {
        out.int64(number).int64(token).int32(length);
        out.int32(Math.toIntExact(number - synced)).int32(bodyChecksum);
        out.int32(Checksum.at(salt, offset, out.buffer(), out.length() - CHECKED, CHECKED));
    }

    /** Returns the header at an index of the buffer, if there is one whose number lies within the bounds. */
    static @Nullable RecordHeader read(ByteBuffer in, int at, long salt, long offset, long least, long most) {
        long number = in.getLong(at);
        if (number < least
                || number > most
                || in.getInt(at + CHECKED) != Checksum.at(salt, offset, in.array(), in.arrayOffset() + at, CHECKED)) {
            return null;
        }
        int length = in.getInt(at + 16);
        int unsynced = in.getInt(at + 20);
        return length < 0 || unsynced < 1
                ? null
                : new RecordHeader(number, in.getLong(at + 8), length, number - unsynced, in.getInt(at + 24));
    }
}
