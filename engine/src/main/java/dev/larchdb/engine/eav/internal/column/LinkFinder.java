package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Crosses one link from many entities, for one query. To a transaction it reads what a cursor would. */
public final class LinkFinder {
    private final Leaves<LinkBlock> leaves;
    private final BlockDirectory<LinkBlock> directory;
    private final SoughtId sought;
    private int lastEnd;

    private LinkFinder(Leaves<LinkBlock> leaves, SoughtId sought, Reservation memory) {
        this.leaves = leaves;
        this.directory = new BlockDirectory<>(leaves, memory);
        this.sought = sought;
    }

    /** Returns a finder, or null if the keys lie in no leaves, or are in their owners' rows. */
    public static @Nullable LinkFinder open(Keys keys, LinkEnd end, Reservation memory) {
        if (!end.inverse() && end.link().toOne()) {
            return null;
        }
        byte[] prefix = end.inverse() ? end.link().inversePrefix() : end.link().forwardPrefix();
        Codec near = end.near().idCodec();
        Leaves<LinkBlock> leaves = keys.leaves(
                prefix, new LinkBlock.Pairs(prefix.length, near, end.far().idCodec()));
        return leaves == null ? null : new LinkFinder(leaves, new SoughtId(prefix, near), memory);
    }

    /** Gives the ids at the other end, once each and in order, or returns null if the caller has to use a cursor. */
    public @Nullable Feed<Object> others(Object id) {
        BlockDirectory.Entry<LinkBlock> entry = directory.find(sought.set(id));
        if (entry == null) {
            return null;
        }
        LinkBlock block = entry.block;
        // Ids that are asked for in their order each start where the one before has ended.
        int from = block.ids.isRank(lastEnd, sought) ? lastEnd : block.ids.rank(sought);
        int to = from;
        while (to < block.size && block.ids.is(to, sought)) {
            to++;
        }
        lastEnd = to;
        return block.encloses(from, to) ? new Others(block.others, from, to) : null;
    }

    private final class Others implements Feed<Object> {
        private final IdValues ids;
        private final int from;
        private final int to;
        private final byte @Nullable [] prefix;
        private @Nullable Consumer<byte[]> endRead;
        private int next;

        Others(IdValues ids, int from, int to) {
            this.ids = ids;
            this.from = from;
            this.to = to;
            this.next = from;
            this.prefix = leaves.isChecked() ? sought.key().toBytes() : null;
            this.endRead = prefix == null ? null : leaves.noteRead(prefix, Ranges.end(prefix));
        }

        @Override
        public @Nullable Object next() {
            if (next == to) {
                endRead = null;
                return null;
            }
            leaves.countReads(1);
            return ids.id(next++);
        }

        @Override
        public void close() {
            if (endRead != null && prefix != null) {
                KeyWriter passed = new KeyWriter().raw(prefix);
                if (next > from) {
                    ids.write(next - 1, passed);
                    passed.raw(0);
                }
                endRead.accept(passed.toBytes());
            }
            endRead = null;
            next = to;
        }
    }
}
