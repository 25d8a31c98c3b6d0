package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Spool;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A queue of any length, of ids or keys that each concern one of a few subjects. An empty one holds nothing. */
final class Notes<S> {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Note<S>(S subject, byte[] bytes) {}

    private final Keys keys;
    private @Nullable Scratch scratch;
    private @Nullable Spool<Note<S>> waiting;

    Notes(Keys keys) {
        this.keys = keys;
    }

    void add(S subject, byte[] bytes) {
        if (scratch == null) {
            scratch = keys.scratch();
        }
        if (waiting == null) {
            waiting = scratch.spool(new NoteForm<>());
        }
        waiting.add(new Note<>(subject, bytes));
    }

    /** Takes the notes in order until none is left. The action may add more. */
    void drain(BiConsumer<S, byte[]> action) {
        while (waiting != null) {
            try (Spool<Note<S>> taken = waiting) {
                waiting = null;
                taken.read().drain(note -> action.accept(note.subject(), note.bytes()));
            }
        }
    }

    boolean isEmpty() {
        return waiting == null;
    }

    void clear() {
        if (scratch != null) {
            scratch.close();
            scratch = null;
            waiting = null;
        }
    }

    private static final class NoteForm<S> implements Form<Note<S>> {
        private final List<S> subjects = new ArrayList<>(0);

        @Override
        public long weigh(Note<S> note) {
            return 72L + note.bytes().length;
        }

        @Override
        public void write(KeyWriter out, Note<S> note) {
            if (!subjects.contains(note.subject())) {
                subjects.add(note.subject());
            }
            out.longValue(subjects.indexOf(note.subject())).bytes(note.bytes());
        }

        @Override
        public Note<S> read(KeyReader in) {
            return new Note<>(subjects.get((int) in.longValue()), in.bytes());
        }
    }
}
