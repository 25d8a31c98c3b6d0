package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.function.LongConsumer;

/** Copies one state of a database, key for key, into a database that has none. */
public final class KeyCopy {
    private KeyCopy() {}

    public static void copy(Snapshot from, LarchDatabase to, String note, LongConsumer progress) {
        to.write(TransactionOptions.defaults().bulk(true), tx -> {
            KeyEditor editor = KeyEditor.of(tx);
            byte[] first = {0};
            byte[] end = Ranges.END_OF_KEYS;
            if (editor.count(first, end) > 0) {
                throw new LarchException("The target holds data already. Give one that is empty.");
            }
            tx.setNote(note);
            try (Cursor keys = Keys.of(from).ascending(first, end)) {
                for (long count = 1; keys.next(); count++) {
                    editor.insert(keys.key(), keys.length());
                    progress.accept(count);
                }
            }
            Positions.loseAll(editor);
        });
    }
}
