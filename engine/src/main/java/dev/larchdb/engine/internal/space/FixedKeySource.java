package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.error.ReadOnlyException;
import java.util.function.Function;
import java.util.stream.Stream;

/** The keys of one snapshot or transaction, which its owner closes. */
record FixedKeySource(Keys keys) implements KeySource {
    @Override
    public <T> T read(Function<Keys, T> work) {
        return work.apply(keys);
    }

    @Override
    public <T> Stream<T> stream(Function<Keys, Stream<T>> work) {
        return work.apply(keys);
    }

    @Override
    public <T> T write(Function<KeyEditor, T> work) {
        KeyEditor editor = editor();
        return editor.atomically(() -> work.apply(editor));
    }

    @Override
    public <T> T writeOnce(Function<KeyEditor, T> work) {
        return write(work);
    }

    @Override
    public Keys lasting() {
        return keys;
    }

    @Override
    public KeyEditor editor() {
        if (keys instanceof KeyEditor editor) {
            return editor;
        }
        throw new ReadOnlyException("A snapshot cannot be changed. Write in a transaction.");
    }
}
