package dev.larchdb.engine.eav.internal.check;

import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;

/** Checks that both ends of a link exist, and that each of its keys has its counterparts. */
final class LinkCheck {
    private final Keys keys;
    private final StoredLink link;
    private final Consumer<String> problems;

    LinkCheck(Keys keys, StoredLink link, Consumer<String> problems) {
        this.keys = keys;
        this.link = link;
        this.problems = problems;
    }

    void run() {
        checkInverses();
        if (link.toOne()) {
            EncodedRow.forEach(keys, link.owner(), row -> {
                byte[] target = row.get(link.attribute().slot());
                if (target != null) {
                    requireInverse(row.id(), target);
                }
            });
        }
        checkMembers();
        checkOrder();
        if (link.mirrored() != null) {
            EncodedRow.forEach(keys, link.owner(), row -> checkMirror(row, Objects.requireNonNull(link.mirrored())));
        }
    }

    private void checkMirror(EncodedRow row, StoredLink original) {
        byte[] prefix = original.ownersOf(row.id());
        try (Cursor holders = Ranges.under(keys, prefix)) {
            byte[] holder = holders.next() ? Ranges.rest(holders, prefix.length) : null;
            if (!Arrays.equals(holder, row.get(link.attribute().slot()))) {
                problems.accept("The link " + link + " of " + link.owner().describe(row.id())
                        + " does not lead to the entity that holds it in " + original + ".");
            }
        }
    }

    private void checkInverses() {
        byte[] previous = {};
        try (Cursor cursor = Ranges.under(keys, link.inversePrefix())) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), link.inversePrefix().length, cursor.length());
                byte[] target = link.target().readId(in, cursor.key());
                byte[] owner = Ranges.rest(cursor, in.position());
                require(keys.contains(link.target().extentKey(target)), owner, target, "has no target");
                require(keys.contains(link.owner().extentKey(owner)), owner, target, "has no owner");
                require(isForward(owner, target), owner, target, "has only its inverse");
                boolean shared = link.definition().exclusive() && Arrays.equals(previous, target);
                require(!shared, owner, target, "is exclusive, but the target has another owner");
                previous = target;
            }
        }
    }

    private void checkMembers() {
        try (Cursor cursor = Ranges.under(keys, link.forwardPrefix())) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), link.forwardPrefix().length, cursor.length());
                byte[] owner = link.owner().readId(in, cursor.key());
                byte[] target = Ranges.rest(cursor, in.position());
                requireInverse(owner, target);
                boolean placed = !link.ordered()
                        || Ranges.count(keys, link.byTarget(owner, target).toBytes()) > 0;
                require(placed, owner, target, "has no place in its list");
            }
        }
    }

    private void checkOrder() {
        try (Cursor cursor = Ranges.under(keys, link.orderPrefix())) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), link.orderPrefix().length, cursor.length());
                byte[] owner = link.owner().readId(in, cursor.key());
                byte[] target;
                byte[] twin;
                if (in.bool()) {
                    target = link.target().readId(in, cursor.key());
                    byte[] position = Ranges.rest(cursor, in.position());
                    twin = Ranges.join(Ranges.join(link.byPosition(owner), position), target);
                } else {
                    long position = in.longValue();
                    target = Ranges.rest(cursor, in.position());
                    twin = link.byTarget(owner, target).longValue(position).toBytes();
                }
                boolean whole = keys.contains(twin) && keys.contains(link.forwardKey(owner, target));
                require(whole, owner, target, "is only partly in its list");
            }
        }
    }

    private boolean isForward(byte[] owner, byte[] target) {
        if (!link.toOne()) {
            return keys.contains(link.forwardKey(owner, target));
        }
        EncodedRow row = EncodedRow.read(keys, link.owner(), owner);
        return row != null && Arrays.equals(row.get(link.attribute().slot()), target);
    }

    private void requireInverse(byte[] owner, byte[] target) {
        require(keys.contains(link.inverseKey(owner, target)), owner, target, "has no inverse");
    }

    private void require(boolean holds, byte[] owner, byte[] target, String otherwise) {
        if (!holds) {
            problems.accept("The link " + link + " from " + link.owner().describe(owner) + " to "
                    + link.target().describe(target) + " " + otherwise + ".");
        }
    }
}
