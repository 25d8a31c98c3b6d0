package dev.larchdb.engine.internal.storage;

import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A set of page ids, at about a bit for each where they lie close together. */
public final class PageSet {
    private static final int BLOCK_BITS = 12;
    private static final int IN_BLOCK = (1 << BLOCK_BITS) - 1;

    private final NavigableMap<Long, BitSet> blocks = new TreeMap<>();

    /** Adds the id, and tells whether it was absent. */
    public boolean add(long id) {
        BitSet block = blocks.computeIfAbsent(id >>> BLOCK_BITS, unused -> new BitSet());
        boolean absent = !block.get((int) (id & IN_BLOCK));
        block.set((int) (id & IN_BLOCK));
        return absent;
    }

    public void addAll(PageSet other) {
        other.blocks.forEach((number, block) ->
                blocks.computeIfAbsent(number, unused -> new BitSet()).or(block));
    }

    public boolean contains(long id) {
        BitSet block = blocks.get(id >>> BLOCK_BITS);
        return block != null && block.get((int) (id & IN_BLOCK));
    }

    public LongStream ascending() {
        return blocks.entrySet().stream()
                .flatMapToLong(block -> block.getValue().stream().mapToLong(i -> (block.getKey() << BLOCK_BITS) + i));
    }
}
