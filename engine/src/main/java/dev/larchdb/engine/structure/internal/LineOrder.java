package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.internal.KeyReader;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The order of a text's lines, kept apart from their keys so that keys never change.
 *
 * <pre>
 * name, 0, label, key      the order; the tree's counts find line n
 * name, 1, key, label      the way back
 * name, 2, key, text
 * </pre>
 *
 * <p>A label is a number of 256 bits, stored without its trailing zero bytes. A new line takes one between those of
 * its neighbours. When there is none, the lines around it are spread out, over a window that doubles until it has room
 * to spare. That moves about three labels for each insert at the worst spot, and none when lines are appended.
 */
public final class LineOrder {
    private static final int LABEL_BYTES = 32;
    private static final int LABEL_BITS = 8 * LABEL_BYTES;
    private static final BigInteger TOP = BigInteger.ONE.shiftLeft(LABEL_BITS);
    // Leaves room for 2^39 lines before the first one and after the last.
    private static final int WIDEST_STEP_BITS = LABEL_BITS - 40;
    // A wider window must end up emptier, so that it is spread more seldom.
    private static final int SPARE_BITS_PER_DOUBLING = 8;

    private record Entry(BigInteger label, long key) {}

    private final Prefix all;
    private final Prefix order;
    private final Prefix labels;
    private final Prefix texts;

    public LineOrder(String name) {
        all = Names.prefix(Space.TEXT, name);
        order = all.then(0);
        labels = all.then(1);
        texts = all.then(2);
    }

    public Prefix text(long key) {
        return texts.then(key);
    }

    public long size(Keys keys) {
        return order.count(keys);
    }

    /** Returns the keys of the lines from a position on. */
    public LongStream keys(Keys keys, long from) {
        Cursor cursor = order.ascending(keys);
        if (from > 0 && !cursor.skip(from)) {
            return LongStream.empty();
        }
        return Prefix.each(cursor, at -> entry(order.rest(at))).mapToLong(Entry::key);
    }

    public @Nullable Long keyAt(Keys keys, long position) {
        KeyReader rest = position < 0 || position == Long.MAX_VALUE ? null : order.restAt(keys, position);
        return rest == null ? null : entry(rest).key();
    }

    /** Returns the position of a line, or -1. */
    public long positionOf(Keys keys, long key) {
        BigInteger label = labelOf(keys, key);
        return label == null ? -1 : keys.count(order.bytes(), at(label).bytes());
    }

    /** Puts new keys before a position, which may be the one past the last. */
    public void insert(KeyEditor editor, long position, List<Long> added) {
        Keys keys = editor.unchecked();
        long size = size(keys);
        long reach = 0;
        for (int doublings = 0; ; doublings++, reach = Math.max(1, 2 * reach)) {
            long from = Math.max(0, position - reach);
            long to = Math.min(size, position + reach);
            BigInteger low = from == 0 ? BigInteger.ZERO : labelAt(keys, from - 1);
            BigInteger high = to == size ? TOP : labelAt(keys, to);
            BigInteger gaps = BigInteger.valueOf(to - from + added.size() + 1);
            int room = high.subtract(low).divide(gaps).bitLength();
            if (room > doublings * SPARE_BITS_PER_DOUBLING || to - from == size) {
                BigInteger step = BigInteger.ONE.shiftLeft(Math.min(room - 1, WIDEST_STEP_BITS));
                BigInteger start =
                        from > 0 ? low : (to < size ? high : TOP.shiftRight(1)).subtract(step.multiply(gaps));
                // Two writers in one gap would pick the same label, or one next to a label that has moved.
                editor.guard(at(low).bytes(), to == size ? order.end() : at(high).end());
                List<Long> window = new ArrayList<>();
                keys(keys, from).limit(to - from).forEach(window::add);
                window.forEach(key -> unlabel(editor, key));
                window.addAll((int) (position - from), added);
                label(editor, window, start, step);
                return;
            }
        }
    }

    /** Removes a line, and tells whether there was one. */
    public boolean remove(KeyEditor editor, long key) {
        text(key).deleteAll(editor);
        return unlabel(editor, key);
    }

    public void clear(KeyEditor editor) {
        all.deleteAll(editor);
    }

    void check(Keys keys, Consumer<String> problems) {
        String text = "The editable text " + all.describe();
        long size = size(keys);
        if (labels.count(keys) != size
                || texts.children(keys).count() != size
                || order.children(keys).count() != size) {
            problems.accept(text + " does not have one place, one label and one text for each line.");
        }
        order.scan(keys, LineOrder::entry)
                .filter(line -> !line.label().equals(labelOf(keys, line.key()))
                        || !StoredValue.isIntact(keys, text(line.key())))
                .forEach(
                        line -> problems.accept(text + " lacks the label or the text of line key " + line.key() + "."));
    }

    private void label(KeyEditor editor, List<Long> keys, BigInteger start, BigInteger step) {
        BigInteger label = start;
        for (long key : keys) {
            label = label.add(step);
            editor.insert(at(label).key().longValue(key));
            editor.insert(labels.key().longValue(key).bytes(encode(label)));
        }
    }

    private boolean unlabel(KeyEditor editor, long key) {
        BigInteger label = labelOf(editor, key);
        return label != null
                && editor.delete(at(label).key().longValue(key))
                && editor.delete(labels.key().longValue(key).bytes(encode(label)));
    }

    private Prefix at(BigInteger label) {
        return order.then(encode(label));
    }

    private BigInteger labelAt(Keys keys, long position) {
        return entry(Objects.requireNonNull(order.restAt(keys, position))).label();
    }

    private @Nullable BigInteger labelOf(Keys keys, long key) {
        KeyReader rest = labels.then(key).restAt(keys, 0);
        return rest == null ? null : decode(rest.bytes());
    }

    private static Entry entry(KeyReader rest) {
        return new Entry(decode(rest.bytes()), rest.longValue());
    }

    private static byte[] encode(BigInteger label) {
        // The added bit gives every label the same length, with a first byte that is then left out.
        byte[] padded = label.add(TOP).toByteArray();
        int end = padded.length;
        while (padded[end - 1] == 0) {
            end--;
        }
        return Arrays.copyOfRange(padded, 1, end);
    }

    private static BigInteger decode(byte[] label) {
        return new BigInteger(1, Arrays.copyOf(label, LABEL_BYTES));
    }
}
