package dev.larchdb.engine.internal.storage.file;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A directory in memory that promises no more than POSIX does, and that can lose power, fill up and fail to sync. */
public final class SimulatedDisk implements Directory {
    /** Files so small that a few commits reach every kind of turnover. */
    public static final FileSizes TINY = new FileSizes(1200, 300, 3000, 512);

    /** Removes one name and adds another, atomically; either may be null. */
    private record NameChange(String removed, String added, SimulatedFile file) {
        void applyTo(Map<String, SimulatedFile> names) {
            if (removed != null) {
                names.remove(removed);
            }
            if (added != null) {
                names.put(added, file);
            }
        }
    }

    private final Map<String, SimulatedFile> names = new TreeMap<>();
    private final Map<String, SimulatedFile> durableNames = new TreeMap<>();
    private final List<NameChange> unsyncedNames = new ArrayList<>();
    private volatile Consumer<String> beforeStep = step -> {};
    private BooleanSupplier skipsSync = () -> false;
    private long capacity = Long.MAX_VALUE;
    private int syncsUntilFailure = -1;
    private long bytesRead;
    private int openHandles;

    /** Returns a disk that durably holds the given files. */
    public static SimulatedDisk holding(Map<String, byte[]> files) {
        SimulatedDisk disk = new SimulatedDisk();
        files.forEach((name, content) -> disk.names.put(name, new SimulatedFile(content)));
        disk.durableNames.putAll(disk.names);
        return disk;
    }

    public FileStorage storage() {
        return FileStorage.open(this, TINY, false);
    }

    public synchronized Map<String, byte[]> files() {
        Map<String, byte[]> files = new TreeMap<>();
        names.forEach((name, file) -> files.put(name, file.content()));
        return files;
    }

    /** Has the observer told of each change and sync, such as {@code sync 00000001.commits}, before it happens. */
    public void beforeEachStep(Consumer<String> observer) {
        beforeStep = observer;
    }

    /** Lets syncs report success and do nothing, here and on the disks that crashes leave. */
    public synchronized void skipSyncs(BooleanSupplier when) {
        skipsSync = when;
    }

    /** Lets so many syncs pass, and fails the next. */
    public synchronized void failSyncAfter(int syncs) {
        syncsUntilFailure = syncs;
    }

    public synchronized void leaveRoomFor(long bytes) {
        capacity = usedBytes() + bytes;
    }

    public synchronized void mend() {
        capacity = Long.MAX_VALUE;
        syncsUntilFailure = -1;
    }

    public synchronized long usedBytes() {
        return names.values().stream().mapToLong(SimulatedFile::size).sum();
    }

    public synchronized long bytesRead() {
        return bytesRead;
    }

    public synchronized int openHandles() {
        return openHandles;
    }

    /** Returns what the next process would find if this one were killed now: everything, and no more of it durable. */
    public synchronized SimulatedDisk afterKill() {
        Map<SimulatedFile, SimulatedFile> copies = new HashMap<>();
        UnaryOperator<SimulatedFile> copy =
                file -> file == null ? null : copies.computeIfAbsent(file, SimulatedFile::copy);
        SimulatedDisk next = new SimulatedDisk();
        names.forEach((name, file) -> next.names.put(name, copy.apply(file)));
        durableNames.forEach((name, file) -> next.durableNames.put(name, copy.apply(file)));
        unsyncedNames.forEach(change ->
                next.unsyncedNames.add(new NameChange(change.removed, change.added, copy.apply(change.file))));
        next.skipsSync = skipsSync;
        return next;
    }

    /** Returns what might be there if the power failed now. Any of the unsynced changes to names may be lost. */
    public synchronized SimulatedDisk afterPowerLoss(Random random) {
        Map<String, SimulatedFile> left = new TreeMap<>(durableNames);
        for (NameChange change : unsyncedNames) {
            if (random.nextBoolean()) {
                change.applyTo(left);
            }
        }
        SimulatedDisk next = new SimulatedDisk();
        left.forEach((name, file) -> next.names.put(name, file.afterPowerLoss(random)));
        next.durableNames.putAll(next.names);
        next.skipsSync = skipsSync;
        return next;
    }

    @Override
    public String place() {
        return "disk";
    }

    @Override
    public synchronized List<String> list() {
        return List.copyOf(names.keySet());
    }

    @Override
    public synchronized long size(String name) throws IOException {
        return file(name).size();
    }

    @Override
    public synchronized Handle open(String name, boolean writable) throws IOException {
        return new Open(name, file(name));
    }

    @Override
    public Handle create(String name) {
        SimulatedFile file = new SimulatedFile(new byte[0]);
        changeName("create " + name, new NameChange(null, name, file));
        return new Open(name, file);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        changeName("rename " + from, new NameChange(from, to, file(from)));
    }

    @Override
    public void delete(String name) {
        if (list().contains(name)) {
            changeName("delete " + name, new NameChange(name, null, null));
        }
    }

    @Override
    public void sync() throws IOException {
        sync("the directory", () -> {}, () -> {
            unsyncedNames.forEach(change -> change.applyTo(durableNames));
            unsyncedNames.clear();
        });
    }

    @Override
    public synchronized long freeBytes() {
        return capacity == Long.MAX_VALUE ? capacity : Math.max(0, capacity - usedBytes());
    }

    @Override
    public Ownership lock(boolean shared) {
        return new Ownership() {
            @Override
            public void announce() {}

            @Override
            public void close() {}
        };
    }

    private void changeName(String step, NameChange change) {
        beforeStep.accept(step);
        synchronized (this) {
            change.applyTo(names);
            unsyncedNames.add(change);
        }
    }

    private void sync(String what, Runnable onFailure, Runnable onSuccess) throws IOException {
        beforeStep.accept("sync " + what);
        synchronized (this) {
            if (syncsUntilFailure >= 0 && syncsUntilFailure-- == 0) {
                onFailure.run();
                throw new IOException("Input/output error");
            }
            if (!skipsSync.getAsBoolean()) {
                onSuccess.run();
            }
        }
    }

    private synchronized SimulatedFile file(String name) throws IOException {
        if (!names.containsKey(name)) {
            throw new NoSuchFileException(name);
        }
        return names.get(name);
    }

    private final class Open implements Handle {
        private final String name;
        private final SimulatedFile file;
        private volatile boolean closed;

        Open(String name, SimulatedFile file) {
            this.name = name;
            this.file = file;
            synchronized (SimulatedDisk.this) {
                openHandles++;
            }
        }

        private SimulatedFile file() throws IOException {
            if (closed) {
                throw new ClosedChannelException();
            }
            return file;
        }

        @Override
        public int read(long position, byte[] bytes, int offset, int length) throws IOException {
            synchronized (SimulatedDisk.this) {
                byte[] content = file().content();
                int count = (int) Math.max(0, Math.min(length, content.length - position));
                System.arraycopy(content, (int) Math.min(position, content.length), bytes, offset, count);
                bytesRead += count;
                return count;
            }
        }

        @Override
        public void write(long position, byte[] bytes, int offset, int length) throws IOException {
            boolean reserve = name.equals(Reserve.NAME);
            if (length > 0 && (!reserve || position == 0)) {
                beforeStep.accept("write " + name);
            }
            synchronized (SimulatedDisk.this) {
                long room = Math.min(freeBytes(), Integer.MAX_VALUE) + file().size() - position;
                int fits = (int) Math.max(0, Math.min(length, room));
                if (reserve) {
                    file.occupy(position + fits);
                } else if (fits > 0) {
                    file.write((int) position, Arrays.copyOfRange(bytes, offset, offset + fits));
                }
                if (fits < length) {
                    throw new IOException("No space left on device");
                }
            }
        }

        @Override
        public void truncate(long length) throws IOException {
            if (name.equals(Reserve.NAME)) {
                file().occupy(length);
                return;
            }
            beforeStep.accept("truncate " + name);
            synchronized (SimulatedDisk.this) {
                file().truncate((int) length);
            }
        }

        @Override
        public void sync() throws IOException {
            SimulatedDisk.this.sync(name, file()::failToSync, file::sync);
        }

        @Override
        public void close() {
            synchronized (SimulatedDisk.this) {
                openHandles -= closed ? 0 : 1;
                closed = true;
            }
        }
    }
}
