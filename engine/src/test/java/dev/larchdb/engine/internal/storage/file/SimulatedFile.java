package dev.larchdb.engine.internal.storage.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;

/** A file as the system's cache has it, as the disk has it, and the changes that lie between. Arrays are never edited. */
final class SimulatedFile {
    /** A write, or without bytes a truncation. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Change(int position, byte[] bytes) {}

    private final List<Change> unsynced = new ArrayList<>();
    private byte[] durable;
    private byte[] cached;
    private long unkeptBytes;

    SimulatedFile(byte[] content) {
        durable = content;
        cached = content;
    }

    byte[] content() {
        return cached;
    }

    long size() {
        return cached.length + unkeptBytes;
    }

    /** Takes up room without keeping bytes, which makes a large file that nobody reads cheap. */
    void occupy(long size) {
        unkeptBytes = size;
    }

    void write(int position, byte[] bytes) {
        change(new Change(position, bytes));
    }

    void truncate(int length) {
        change(new Change(length, null));
    }

    private void change(Change change) {
        unsynced.add(change);
        cached = applied(cached, change);
    }

    void sync() {
        for (Change change : unsynced) {
            durable = applied(durable, change);
        }
        unsynced.clear();
    }

    /** Does what Linux does when it cannot write: the data stays in the cache, and no later sync tries again. */
    void failToSync() {
        unsynced.removeIf(change -> change.bytes != null);
    }

    SimulatedFile copy() {
        SimulatedFile copy = new SimulatedFile(durable);
        copy.cached = cached;
        copy.unkeptBytes = unkeptBytes;
        copy.unsynced.addAll(unsynced);
        return copy;
    }

    /** Keeps none of the unsynced sectors, all, those up to some moment, or any, with rubbish in the holes. */
    SimulatedFile afterPowerLoss(Random random) {
        int sector = 8 << random.nextInt(7);
        int[] untilTheCut = {random.nextInt(1 + unsynced.size() * (1 + 256 / sector))};
        BooleanSupplier arrives = switch (random.nextInt(6)) {
            case 0 -> () -> false;
            case 1 -> () -> true;
            case 2 -> () -> untilTheCut[0]-- > 0;
            case 3 -> () -> random.nextInt(8) > 0;
            default -> random::nextBoolean;
        };
        boolean rubbish = random.nextBoolean();
        byte[] content = durable;
        for (Change change : unsynced) {
            if (change.bytes == null) {
                content = arrives.getAsBoolean() ? applied(content, change) : content;
                continue;
            }
            int end = change.position + change.bytes.length;
            int length = content.length;
            byte[] next = Arrays.copyOf(content, Math.max(length, end));
            for (int i = length; rubbish && i < next.length; i++) {
                next[i] = (byte) random.nextInt();
            }
            for (int from = change.position, to; from < end; from = to) {
                to = Math.min(end, (from / sector + 1) * sector);
                if (arrives.getAsBoolean()) {
                    System.arraycopy(change.bytes, from - change.position, next, from, to - from);
                    length = Math.max(length, to);
                }
            }
            content = random.nextBoolean() ? next : Arrays.copyOf(next, length);
        }
        return new SimulatedFile(content);
    }

    private static byte[] applied(byte[] content, Change change) {
        if (change.bytes == null) {
            return Arrays.copyOf(content, Math.min(content.length, change.position));
        }
        byte[] next = Arrays.copyOf(content, Math.max(content.length, change.position + change.bytes.length));
        System.arraycopy(change.bytes, 0, next, change.position, change.bytes.length);
        return next;
    }
}
