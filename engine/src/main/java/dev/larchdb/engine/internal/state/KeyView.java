package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.tree.LeafSpot;
import dev.larchdb.engine.internal.tree.LeafWalk;
import dev.larchdb.engine.internal.tree.Preloader;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a pinned tree, and notes what was read if there is a read set. */
public class KeyView implements Keys {
    protected final Snapshots snapshots;
    protected final Pin pin;
    private final Tree tree;
    protected @Nullable Reads reads;
    private final SchemaSlot schema;

    /** Reads a pinned state as it is. */
    public KeyView(Snapshots snapshots, Pin pin) {
        this(snapshots, pin, pin.state.tree(), pin.state.schema(), null);
    }

    public KeyView(Snapshots snapshots, Pin pin, Tree tree, SchemaSlot schema, @Nullable Reads reads) {
        this.snapshots = snapshots;
        this.pin = pin;
        this.tree = tree;
        this.schema = schema;
        this.reads = reads;
    }

    @Override
    public final boolean contains(byte[] key) {
        pin.requireOpen();
        pin.countReads(1);
        if (reads != null) {
            reads.add(key, TreeCursor.successor(key));
        }
        return tree.contains(key, key.length);
    }

    @Override
    public final Cursor ascending(byte[] from, byte[] to) {
        return new ViewCursor(from, to, true);
    }

    @Override
    public final Spot spot(byte[] prefix, int length) {
        pin.requireOpen();
        return new ViewSpot(prefix, length).find();
    }

    @Override
    public final Spot[] spots(byte[][] prefixes) {
        pin.requireOpen();
        LeafSpot[] spots = new LeafSpot[prefixes.length];
        for (int i = 0; i < spots.length; i++) {
            spots[i] = new ViewSpot(prefixes[i], prefixes[i].length);
        }
        LeafSpot.findAll(tree, spots);
        return spots;
    }

    @Override
    public final <T extends Leaves.Decoded> Leaves<T> leaves(byte[] prefix, Leaves.Decoder<T> decoder) {
        pin.requireOpen();
        return new ViewLeaves<>(prefix, decoder);
    }

    @Override
    public final Cursor descending(byte[] from, byte[] to) {
        return new ViewCursor(from, to, false);
    }

    @Override
    public final long count(byte[] from, byte[] to) {
        pin.requireOpen();
        if (reads != null) {
            reads.add(from, to);
        }
        return tree.count(from, to);
    }

    @Override
    public Keys unchecked() {
        return reads == null ? this : new KeyView(snapshots, pin, tree, schema, null);
    }

    @Override
    public Keys frozen() {
        return this;
    }

    @Override
    public <T> T schema(Function<Keys, T> parser) {
        return schema.get(parser, this);
    }

    @Override
    public final CompletableFuture<Void> preload(byte[] from, byte[] to) {
        pin.requireOpen();
        return snapshots.preload(from, to);
    }

    @Override
    public final void unload(byte[] from, byte[] to) {
        pin.requireOpen();
        Preloader.unload(tree, from, to);
    }

    @Override
    public final Scratch scratch() {
        return snapshots.scratch(pin);
    }

    @Override
    public final long commit() {
        return pin.state.number();
    }

    @Override
    public final int version() {
        return tree.version();
    }

    @Override
    public final long keysRead() {
        return pin.keysRead;
    }

    @Override
    public final void limitReads(long keys) {
        pin.readLimit = pin.keysRead + Math.min(keys, Long.MAX_VALUE - pin.keysRead);
    }

    /** Returns what turns the keys of another open view into these. */
    public final KeyChanges changesSince(Keys other) {
        KeyView earlier = (KeyView) other;
        return (from, to) -> {
            TreeDiff diff = new TreeDiff(earlier.tree, tree, from, to);
            return LazyStream.of(() -> {
                earlier.pin.requireOpen();
                pin.requireOpen();
                return diff.nextChange();
            });
        };
    }

    private final class ViewSpot extends LeafSpot {
        ViewSpot(byte[] prefix, int length) {
            super(prefix, length);
        }

        @Override
        protected Tree tree() {
            return tree;
        }

        @Override
        protected void visited(byte[] prefix, int length, int keys) {
            pin.requireOpen();
            if (reads != null) {
                reads.add(Arrays.copyOf(prefix, length), KeyWriter.upperBound(prefix, length));
            }
            pin.countReads(keys);
        }
    }

    private final class ViewLeaves<T extends Leaves.Decoded> extends LeafWalk<T> {
        ViewLeaves(byte[] prefix, Decoder<T> decoder) {
            super(tree, prefix, decoder);
        }

        @Override
        public void countReads(int keys) {
            pin.requireOpen();
            pin.countReads(keys);
        }

        @Override
        public boolean isChecked() {
            return reads != null;
        }

        @Override
        public Consumer<byte[]> noteRead(byte[] from, byte[] to) {
            Reads noted = reads;
            if (noted == null) {
                return end -> {};
            }
            ReadSet.Range range = noted.add(from, to);
            return end -> noted.narrow(range, true, end);
        }
    }

    private final class ViewCursor extends TreeCursor {
        private final boolean ascending;
        private ReadSet.@Nullable Range range;

        ViewCursor(byte[] from, byte[] to, boolean ascending) {
            super(tree, from, to, ascending);
            pin.requireOpen();
            this.ascending = ascending;
            this.range = reads == null ? null : reads.add(from, to);
        }

        @Override
        protected void visited() {
            pin.requireOpen();
            pin.countReads(1);
        }

        @Override
        public void close() {
            if (range != null && reads != null) {
                reads.narrow(range, ascending, progress());
            }
            range = null;
            super.close();
        }
    }
}
