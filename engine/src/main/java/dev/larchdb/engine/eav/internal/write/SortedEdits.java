package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds back edits whose keys nobody reads for a while, and makes them in the order of those keys. A leaf is then loaded and
 * copied once for all its edits, however small the cache. At other times an edit is made at once.
 */
final class SortedEdits {
    private static final int MOST_BYTES = 512 << 10;
    private static final int EDIT_BYTES = 48;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Edit(boolean add, byte[] key) {}

    private final KeyEditor editor;
    private @Nullable List<Edit> held;
    private int bytes;

    SortedEdits(KeyEditor editor) {
        this.editor = editor;
    }

    /** Holds edits back while some work runs. If that fails they are dropped, and the caller must undo the rest. */
    void during(Runnable work) {
        List<Edit> edits = new ArrayList<>();
        held = edits;
        bytes = 0;
        try {
            work.run();
            make(edits);
        } finally {
            held = null;
        }
    }

    void edit(boolean add, byte[] key, int length) {
        List<Edit> edits = held;
        if (edits == null) {
            editNow(add, key, length);
            return;
        }
        edits.add(new Edit(add, Arrays.copyOf(key, length)));
        bytes += EDIT_BYTES + length;
        if (bytes > MOST_BYTES) {
            make(edits);
        }
    }

    void editNow(boolean add, byte[] key, int length) {
        if (add) {
            editor.insert(key, length);
        } else {
            editor.delete(key, length);
        }
    }

    /** The sort is stable, so the edits of one key stay in their order. */
    private void make(List<Edit> edits) {
        edits.sort((one, other) -> Arrays.compareUnsigned(one.key, other.key));
        edits.forEach(edit -> editNow(edit.add, edit.key, edit.key.length));
        edits.clear();
        bytes = 0;
    }
}
