package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Remains;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a directory whatever is missing from it, believing only what passes its own checksum. */
public final class FileRemains implements Remains {
    private static final int SALT_AT = 12;

    private final Path path;
    private final Directory directory;
    private final Directory.Ownership ownership;
    private final NavigableMap<Long, Pages> segments = new TreeMap<>();
    private final List<FileId> logs = new ArrayList<>();
    private Manifest manifest = Manifest.EMPTY;
    private boolean vouchedFor;

    private record Pages(FileId file, PageIndex index) {}

    private FileRemains(Path path, Directory directory, Directory.Ownership ownership) {
        this.path = path;
        this.directory = directory;
        this.ownership = ownership;
    }

    public static Remains open(Path path) {
        try {
            Directory directory = new DiskDirectory(path.toAbsolutePath());
            List<String> names = Files.isDirectory(path) ? directory.list() : List.of();
            if (names.stream().noneMatch(name -> name.equals(ManifestFile.NAME) || FileId.numberIn(name) >= 0)) {
                throw Inventory.noDatabase(path.toAbsolutePath().toString());
            }
            FileRemains remains = new FileRemains(path, directory, directory.lock(true));
            try {
                remains.readManifest();
                remains.findFiles(names);
                return remains;
            } catch (RuntimeException e) {
                remains.close();
                throw e;
            }
        } catch (IOException e) {
            throw new StorageException(path + " cannot be read: " + e, e);
        }
    }

    private void readManifest() {
        byte[] bytes = read(ManifestFile.NAME, 0, Long.MAX_VALUE);
        int end = bytes.length - Checksum.BYTES;
        if (end < FileKind.HEADER_BYTES) {
            return;
        }
        try {
            FileKind.MANIFEST.check(
                    Arrays.copyOf(bytes, FileKind.HEADER_BYTES),
                    0,
                    path.resolve(ManifestFile.NAME).toString());
        } catch (DamagedDatabaseException e) {
            // Only a newer format is a reason to stop. The checksum at the end tells of the rest.
        }
        try {
            manifest = Manifest.read(new BytesIn(bytes, FileKind.HEADER_BYTES, end));
            byte[] header = FileKind.MANIFEST.header(0, FileKind.versionFor(manifest.checkpoint()));
            System.arraycopy(header, 0, bytes, 0, header.length);
            vouchedFor = ByteBuffer.wrap(bytes).getInt(end) == Checksum.of(bytes, 0, end);
        } catch (IllegalArgumentException e) {
            vouchedFor = false;
        }
    }

    private void findFiles(List<String> names) {
        if (vouchedFor) {
            manifest.logs().forEach(log -> logs.add(log.file()));
        } else {
            for (String name : new TreeSet<>(names)) {
                byte[] header = name.endsWith(FileKind.LOG.extension()) && FileId.numberIn(name) >= 0
                        ? read(name, 0, FileKind.HEADER_BYTES)
                        : new byte[0];
                if (header.length == FileKind.HEADER_BYTES) {
                    logs.add(new FileId(
                            FileKind.LOG,
                            FileId.numberIn(name),
                            ByteBuffer.wrap(header).getLong(SALT_AT)));
                }
            }
        }
        for (Manifest.Sealed sealed : manifest.segments()) {
            addSegment(
                    sealed.file(),
                    read(sealed.file().name(), sealed.indexAt(), sealed.length() - sealed.indexAt() - Checksum.BYTES));
        }
        Manifest.Open open = manifest.open();
        if (open != null) {
            addSegment(open.file(), open.index());
        }
    }

    /** Takes an index as far as it makes sense. Each page's checksum shows whether its entry was right. */
    private void addSegment(FileId file, byte[] entries) {
        PageIndex index = new PageIndex();
        try {
            for (BytesIn in = new BytesIn(entries); in.remaining() > 0; ) {
                index.add(in.numberAfter(index.lastId()), in.numberUpTo(1 << 20));
            }
        } catch (IllegalArgumentException e) {
            // The entries before the bad one stand.
        }
        if (!index.isEmpty()) {
            segments.put(index.firstId(), new Pages(file, index));
        }
    }

    @Override
    public byte @Nullable [] checkpoint() {
        return manifest.checkpoint();
    }

    @Override
    public byte @Nullable [] spareKey() {
        return SpareKey.keyIn(read(SpareKey.NAME, 0, SpareKey.MAX_BYTES));
    }

    @Override
    public boolean isVouchedFor() {
        return vouchedFor;
    }

    @Override
    public long lastCommit() {
        return !vouchedFor || manifest.logs().isEmpty()
                ? 0
                : manifest.logs().get(manifest.logs().size() - 1).next() - 1;
    }

    @Override
    public byte @Nullable [] page(long id) {
        Map.Entry<Long, Pages> segment = segments.floorEntry(id);
        PageIndex.Slot slot = segment == null ? null : segment.getValue().index.find(id);
        if (segment == null || slot == null) {
            return null;
        }
        FileId file = segment.getValue().file;
        byte[] stored = read(file.name(), slot.offset(), slot.storedBytes());
        boolean whole = stored.length == slot.storedBytes()
                && ByteBuffer.wrap(stored).getInt(slot.length())
                        == Checksum.at(file.salt(), id, stored, 0, slot.length());
        return whole ? Arrays.copyOf(stored, slot.length()) : null;
    }

    @Override
    public void forEachCommit(Consumer<LogRecord> action) {
        long last = 0;
        for (FileId log : logs) {
            byte[] bytes = read(log.name(), 0, Long.MAX_VALUE);
            ByteBuffer buffer = ByteBuffer.wrap(bytes);
            for (int at = FileKind.HEADER_BYTES; at <= bytes.length - RecordHeader.BYTES; ) {
                RecordHeader header = RecordHeader.read(buffer, at, log.salt(), at, last + 1, Long.MAX_VALUE);
                int start = at + RecordHeader.BYTES;
                if (header == null
                        || header.length() > bytes.length - start
                        || Checksum.of(bytes, start, header.length()) != header.bodyChecksum()) {
                    at++;
                    continue;
                }
                at = start + header.length();
                last = header.number();
                action.accept(new LogRecord(last, header.token(), Arrays.copyOfRange(bytes, start, at)));
            }
        }
    }

    /** Returns up to so many bytes: fewer if the file is short, and none if it is missing or the disk refuses. */
    private byte[] read(String name, long position, long length) {
        try (Directory.Handle file = directory.open(name, false)) {
            byte[] bytes = new byte
                    [(int) Math.max(
                            0, Math.min(Math.min(length, Integer.MAX_VALUE - 8), directory.size(name) - position))];
            int count = file.read(position, bytes, 0, bytes.length);
            return count == bytes.length ? bytes : Arrays.copyOf(bytes, count);
        } catch (IOException e) {
            return new byte[0];
        }
    }

    @Override
    public void close() {
        Volume.attempt("unlock " + path, ownership::close);
    }
}
