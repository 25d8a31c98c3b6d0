package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.List;

/** The order of one owner's list of targets. Positions only rise, and may have gaps. */
public final class LinkOrder {
    private final KeyEditor editor;
    private final StoredLink link;
    private final byte[] owner;
    private final byte[] byPosition;

    public LinkOrder(KeyEditor editor, StoredLink link, byte[] owner) {
        this.editor = editor;
        this.link = link;
        this.owner = owner;
        this.byPosition = link.byPosition(owner);
    }

    public void append(byte[] target) {
        byte[] end = Ranges.end(byPosition);
        long position = 0;
        try (Cursor last = editor.unchecked().descending(byPosition, end)) {
            if (last.next()) {
                position = new KeyReader(last.key(), byPosition.length, last.length()).longValue() + 1;
            }
        }
        editor.guard(positionKey(position).toBytes(), end);
        editor.insert(positionKey(position).raw(target));
        editor.insert(link.byTarget(owner, target).longValue(position));
    }

    void removeAll(byte[] target) {
        byte[] prefix = link.byTarget(owner, target).toBytes();
        try (Cursor cursor = Ranges.guarded(editor, prefix)) {
            while (cursor.next()) {
                remove(new KeyReader(cursor.key(), prefix.length, cursor.length()).longValue(), target);
            }
        }
    }

    /** Keeps the longest start of the new list that lies in order in the old one, and appends the rest. */
    void replace(List<byte[]> targets) {
        int kept = 0;
        try (Cursor cursor = Ranges.guarded(editor, byPosition)) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), byPosition.length, cursor.length());
                long position = in.longValue();
                byte[] target = Ranges.rest(cursor, in.position());
                if (kept < targets.size() && Arrays.equals(target, targets.get(kept))) {
                    kept++;
                } else {
                    remove(position, target);
                }
            }
        }
        targets.subList(kept, targets.size()).forEach(this::append);
    }

    private void remove(long position, byte[] target) {
        editor.delete(positionKey(position).raw(target));
        editor.delete(link.byTarget(owner, target).longValue(position));
    }

    private KeyWriter positionKey(long position) {
        return new KeyWriter().raw(byPosition).longValue(position);
    }
}
