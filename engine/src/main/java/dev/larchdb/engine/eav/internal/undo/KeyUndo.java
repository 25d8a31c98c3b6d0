package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;

/** Takes back what one commit did to raw items, globals and structures, which needs no knowledge of what their keys mean. */
record KeyUndo(Revival revival, Side after, KeyChanges changes) {

    private static final int JSON_OBJECT = 1;
    private static final int JSON_ARRAY = 2;

    private record Unit(String name, KeyRange keys) {
        static Unit under(String name, byte[] key, int length) {
            return new Unit(name, KeyRange.under(Arrays.copyOf(key, length)));
        }
    }

    void run() {
        for (Space space : Space.values()) {
            if (space == Space.RAW || space.tag() >= Space.GLOBAL.tag()) {
                undo(space);
            }
        }
    }

    private void undo(Space space) {
        Iterator<KeyChanges.KeyChange> keys = changes.keyChanges(
                        space.key().toBytes(), space.key().toUpperBound())
                .iterator();
        Unit unit = null;
        while (keys.hasNext() && !revival.findings.isFull()) {
            byte[] key = keys.next().key();
            if (unit == null || !Ranges.holds(unit.keys.from(), unit.keys.to(), key, key.length)) {
                unit = unitOf(space, key);
                undo(space, unit);
            }
        }
    }

    private void undo(Space space, Unit unit) {
        if (revival.present.agreesWith(after, unit.keys)) {
            revival.revert(unit.keys, changes);
        } else if (space == Space.RAW || !revival.present.agreesWith(revival.past, unit.keys)) {
            // An added item that is gone again has most likely been replaced, and the former one must not join that.
            revival.findings.block(unit.name + " has changed since", unit.keys);
        }
    }

    /** Returns the keys that make sense only together. Record tables hold each other's ids, so all of them are one unit. */
    private Unit unitOf(Space space, byte[] key) {
        KeyReader in = new KeyReader(key, 1, key.length);
        return switch (space) {
            case RAW -> new Unit("The item " + itemOf(key, key.length), KeyRange.only(key));
            case GLOBAL -> nodeOf(key, in);
            case TABLE -> Unit.under("A record table", key, 1);
            case BINARY_OBJECT, CHARACTER_OBJECT ->
                Unit.under("The large object " + Item.fromBytes(in.bytes()), key, in.position());
            default -> Unit.under("The structure " + Item.of(in.value()), key, in.position());
        };
    }

    /** A part of a JSON document is no unit: putting it back alone could leave a hole in an array, or a number with members. */
    private Unit nodeOf(byte[] key, KeyReader in) {
        do {
            in.skip();
            if (headsDocument(Arrays.copyOf(key, in.position()))) {
                return Unit.under("The JSON document " + itemOf(key, in.position()), key, in.position());
            }
        } while (in.type() != ComponentType.NULL);
        return Unit.under("The global node " + itemOf(key, in.position()), key, in.position() + 1);
    }

    private boolean headsDocument(byte[] node) {
        byte[] from = new KeyWriter()
                .raw(node)
                .value(null)
                .marker(ComponentType.ATTRIBUTE, JSON_OBJECT)
                .toBytes();
        byte[] to = new KeyWriter()
                .raw(node)
                .value(null)
                .marker(ComponentType.ATTRIBUTE, JSON_ARRAY)
                .toUpperBound();
        return Stream.of(revival.past, after, revival.present)
                .anyMatch(side -> side.keys().count(from, to) > 0);
    }

    private static Item itemOf(byte[] key, int length) {
        return Item.fromBytes(Arrays.copyOfRange(key, 1, length));
    }
}
