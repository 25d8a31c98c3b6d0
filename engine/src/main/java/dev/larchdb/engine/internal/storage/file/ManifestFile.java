package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;

/** The file {@code header, manifest, crc32c}, which is only ever replaced whole. */
final class ManifestFile {
    static final String NAME = "larch.manifest";
    static final String DRAFT = "larch.manifest.new";

    /** Room for the segments of some 25 TB. */
    private static final int MAX_BYTES = 64 << 20;

    private final Volume volume;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Manifest current = Manifest.EMPTY;
    private volatile byte[] stored = new byte[0];

    private volatile boolean withheld;

    ManifestFile(Volume volume) {
        this.volume = volume;
    }

    /** Returns a manifest that stays on the heap until {@link #install()}, while another is on the disk. */
    static ManifestFile withheld(Volume volume) {
        ManifestFile manifest = new ManifestFile(volume);
        manifest.withheld = true;
        return manifest;
    }

    boolean isWithheld() {
        return withheld;
    }

    void install() {
        withheld = false;
        rewrite(UnaryOperator.identity());
    }

    Manifest current() {
        return current;
    }

    int size() {
        return stored.length;
    }

    String place(long offset) {
        return volume.pathOf(NAME) + ", offset " + offset;
    }

    void load() {
        byte[] bytes = readChecked();
        BytesIn in = new BytesIn(bytes, FileKind.HEADER_BYTES, bytes.length - Checksum.BYTES);
        try {
            current = Manifest.read(in);
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException(place(in.position()), "this is no manifest, as " + e.getMessage());
        }
        stored = bytes;
    }

    void verify() {
        lock.lock();
        try {
            readChecked();
        } finally {
            lock.unlock();
        }
    }

    /** Replaces the manifest durably, if the change makes a difference. What it lists must be durable already. */
    void update(UnaryOperator<Manifest> change) {
        update(change, false);
    }

    /** Replaces the manifest even if the change makes no difference, as the disk may hold another than is known. */
    void rewrite(UnaryOperator<Manifest> change) {
        update(change, true);
    }

    private void update(UnaryOperator<Manifest> change, boolean always) {
        lock.lock();
        try {
            Manifest next = change.apply(current);
            BytesOut out = new BytesOut(64).bytes(FileKind.MANIFEST.header(0, FileKind.versionFor(next.checkpoint())));
            next.writeTo(out);
            byte[] bytes = out.int32(Checksum.of(out.buffer(), 0, out.length())).toBytes();
            if (always || !Arrays.equals(bytes, stored)) {
                if (!withheld) {
                    new WholeFile(volume, NAME, DRAFT).replaceWith(bytes);
                }
                current = next;
                stored = bytes;
            }
        } catch (Error e) {
            volume.abandon(e);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    private byte[] readChecked() {
        byte[] bytes = volume.read(NAME, () -> {
            long size = volume.directory().size(NAME);
            try (Directory.Handle file = volume.directory().open(NAME, false)) {
                byte[] header = new byte[FileKind.HEADER_BYTES];
                if (file.read(0, header, 0, header.length) == header.length) {
                    FileKind.MANIFEST.check(header, 0, volume.pathOf(NAME));
                }
                if (size < header.length + Checksum.BYTES || size > MAX_BYTES) {
                    throw new DamagedDatabaseException(place(size), "no manifest can end here");
                }
                byte[] all = new byte[(int) size];
                file.read(0, all, 0, all.length);
                return all;
            }
        });
        int end = bytes.length - Checksum.BYTES;
        if (ByteBuffer.wrap(bytes).getInt(end) != Checksum.of(bytes, 0, end)) {
            throw new DamagedDatabaseException(place(FileKind.HEADER_BYTES), "the manifest fails its checksum");
        }
        return bytes;
    }
}
