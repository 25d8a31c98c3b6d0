package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;

/** Takes back what one commit did to raw items, globals and structures, which needs no knowledge of what their keys mean. */
record KeyUndo(Revival revival, Side after, KeyChanges changes) {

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
        KeyRange unit = null;
        while (keys.hasNext() && !revival.findings.isFull()) {
            byte[] key = keys.next().key();
            if (unit == null || !Ranges.holds(unit.from(), unit.to(), key, key.length)) {
                unit = unitOf(space, key);
                undo(space, unit);
            }
        }
    }

    private void undo(Space space, KeyRange unit) {
        if (revival.present.agreesWith(after, unit)) {
            revival.revert(unit, changes);
        } else if (space == Space.RAW || !revival.present.agreesWith(revival.past, unit)) {
            // An added item that is gone again has most likely been replaced, and the former one must not join that.
            revival.findings.block(describe(space, unit.from()) + " has changed since", unit);
        }
    }

    /** Returns the keys that make sense only together. Record tables hold each other's ids, so all of them are one unit. */
    private static KeyRange unitOf(Space space, byte[] key) {
        if (space == Space.RAW) {
            return KeyRange.only(key);
        }
        KeyReader in = new KeyReader(key, 1, key.length);
        while (space == Space.GLOBAL && in.type() != ComponentType.NULL) {
            in.skip();
        }
        if (space != Space.TABLE) {
            in.skip();
        }
        return KeyRange.under(Arrays.copyOf(key, in.position()));
    }

    private static String describe(Space space, byte[] unit) {
        Item name = Item.fromBytes(Arrays.copyOfRange(unit, 1, space == Space.GLOBAL ? unit.length - 1 : unit.length));
        return switch (space) {
            case RAW -> "The item " + name;
            case GLOBAL -> "The global node " + name;
            case TABLE -> "A record table";
            case BINARY_OBJECT, CHARACTER_OBJECT ->
                "The large object " + Item.fromBytes((byte[]) Objects.requireNonNull(name.get(0)));
            default -> "The structure " + name;
        };
    }
}
