package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands at each entity of a hierarchy in turn, in the order of their ids, and sees the writes that its transaction makes
 * meanwhile. To a transaction it is one range: all rows until it is closed, and from then on those that it passed.
 */
public final class RowScan implements AutoCloseable {
    private final Leaves<RowBlock> leaves;
    private final StoredType type;
    private final Sieve sieve;
    private final IntConsumer passedOver;
    private final Reservation memory;
    private @Nullable Consumer<byte[]> endRead;
    private int version;
    private boolean ended;

    private RowBlock block;
    private int row = -1;

    /** The block after this one, if a look at whether the last row goes on has found it already. */
    private @Nullable RowBlock ahead;

    private boolean straddles;

    private RowScan(Leaves<RowBlock> leaves, StoredType type, Sieve sieve, IntConsumer passedOver, Reservation memory) {
        this.leaves = leaves;
        this.type = type;
        this.sieve = sieve;
        this.passedOver = passedOver;
        this.memory = memory;
        this.endRead = leaves.noteRead(type.rowPrefix(), Ranges.end(type.rowPrefix()));
        this.version = leaves.version();
        this.block = counted(leaves.at(type.rowPrefix(), type.rowPrefix().length));
    }

    /**
     * Starts before the first entity of a type's hierarchy. It returns null if the keys lie in no leaves, and for a subtype
     * if a commit will check the range, which would then conflict with changes of the other types.
     *
     * @param passedOver is told how many entities the sieve has dropped, at least once for each leaf that has such
     */
    public static @Nullable RowScan open(
            Keys keys, StoredType type, boolean[] wanted, Sieve sieve, IntConsumer passedOver, Reservation memory) {
        Leaves<RowBlock> leaves = keys.leaves(type.rowPrefix(), new RowBlockDecoder(type, wanted, memory));
        return leaves == null || (type.parent() != null && leaves.isChecked())
                ? null
                : new RowScan(leaves, type, sieve, passedOver, memory);
    }

    /** Moves to the next entity at which the sieve stops, and tells whether there is one. */
    public boolean next() {
        while (true) {
            int last = block.size - 1;
            if (row + 1 < last && version == leaves.version()) {
                row = sifted(row + 1, last);
                if (row < last) {
                    return true;
                }
                row--;
            }
            if (ended || !nextAtEdge()) {
                return false;
            } else if (sifted(row, row + 1) == row) {
                return true;
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // A shortcut.
    private int sifted(int from, int to) {
        int stop = sieve == Sieve.NONE ? from : sieve.next(block, from, to);
        if (stop > from) {
            passedOver.accept(stop - from);
        }
        return stop;
    }

    public RowBlock block() {
        return block;
    }

    public int row() {
        return row;
    }

    /** Returns the block whose first row is the rest of the present entity, if there is one. */
    public @Nullable RowBlock rest() {
        return straddles ? ahead : null;
    }

    @Override
    public void close() {
        if (endRead != null && !ended && leaves.isChecked()) {
            endRead.accept(progress());
        }
        endRead = null;
        end();
    }

    private boolean nextAtEdge() {
        RowBlock passed = block;
        int last = row;
        if (version != leaves.version()) {
            findAgain();
        }
        row++;
        while (row >= block.size) {
            RowBlock next = ahead != null ? ahead : nextLeaf();
            ahead = null;
            if (next == null) {
                return end();
            }
            block = next;
            row = last >= 0 && next.size > 0 && next.ids.isSame(0, passed.ids, last) ? 1 : 0;
        }
        ahead = row == block.size - 1 ? nextLeaf() : null;
        straddles = ahead != null && ahead.size > 0 && ahead.ids.isSame(0, block.ids, row);
        return true;
    }

    /** Goes to the last row that is not beyond the present entity, in the keys as they are now. */
    private void findAgain() {
        byte[] bound = progress();
        SoughtId passed = row < 0 ? null : new SoughtId(type.rowPrefix(), type.idCodec()).set(block.id(row));
        version = leaves.version();
        block = counted(leaves.at(bound, bound.length));
        ahead = null;
        int rank = passed == null ? 0 : block.ids.rank(passed);
        row = passed != null && rank < block.size && block.ids.is(rank, passed) ? rank : rank - 1;
    }

    /** Returns the bound between the keys that have been passed and the rest. */
    private byte[] progress() {
        if (row < 0) {
            return type.rowPrefix();
        }
        KeyWriter key = new KeyWriter().raw(type.rowPrefix());
        block.ids.write(row, key);
        return key.toUpperBound();
    }

    private @Nullable RowBlock nextLeaf() {
        RowBlock next = block.endsOpen ? leaves.next() : null;
        return next == null ? null : counted(next);
    }

    private RowBlock counted(RowBlock entered) {
        leaves.countReads(entered.keys);
        return entered;
    }

    private boolean end() {
        ended = true;
        memory.close();
        row = block.size;
        return false;
    }
}
