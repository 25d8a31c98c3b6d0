package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a large object, wherever it lives. Writes are staged in bulk, and so stay out of the heap and the log.
 * Positions and lengths are in units of one byte, or of two for the chars of a text.
 */
public record StoredBytes(KeySource source, ObjectPlace place, int unit) {
    public boolean exists() {
        return source.read(keys -> {
            Chunks chunks = place.forReading(keys);
            return chunks != null && chunks.exists(keys);
        });
    }

    public long length() {
        return source.read(keys -> {
            Chunks chunks = place.forReading(keys);
            return chunks == null ? 0 : chunks.length(keys) / unit;
        });
    }

    public InputStream read(long position) {
        long start = bytes(position);
        return new ChunkInput(
                source.stream(keys -> {
                    // Frozen, or an object that is rewritten from its own stream would lose its content.
                    ChunkInput.Content content = new ChunkInput.Content(keys.frozen(), place.forReading(keys));
                    return Stream.generate(() -> content);
                }),
                start);
    }

    public OutputStream replace() {
        return open(editor -> {
            emptied(editor);
            return 0L;
        });
    }

    public OutputStream append() {
        return open(editor -> {
            created(editor);
            return ChunkOutput.END;
        });
    }

    public OutputStream overwrite(long position) {
        long start = bytes(position);
        return open(editor -> {
            long length = created(editor).length(editor);
            if (start > length) {
                throw new IllegalArgumentException("Cannot write at position " + position + " of " + place
                        + ", whose length is " + length / unit + ". Write at its end, or before.");
            }
            return start;
        });
    }

    /** Replaces the content with all that the stream has, or leaves it as it was, and returns the new length. */
    public long copyFrom(InputStream in) throws IOException {
        try {
            return source.writeOnce(editor -> editor.inBulk(() -> {
                ChunkOutput out = new ChunkOutput(editor, this, 0);
                emptied(editor);
                try {
                    long length = in.transferTo(out);
                    out.close();
                    return length / unit;
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Replaces the content with bytes that can be written again after a conflict. */
    public void set(byte[] content) {
        inBulk(editor -> {
            place.forWriting(editor).replace(editor, content);
            return content;
        });
    }

    public void truncate(long length) {
        long end = bytes(length);
        inBulk(editor -> {
            place.forWriting(editor).truncate(editor, end);
            return end;
        });
    }

    public boolean delete() {
        return inBulk(editor -> place.forWriting(editor).delete(editor));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredBytes bytes && place.equals(bytes.place);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(place);
    }

    private OutputStream open(Function<KeyEditor, Long> start) {
        KeyEditor editor = source.editor();
        ChunkOutput out =
                new ChunkOutput(editor, this, editor.atomically(() -> editor.inBulk(() -> start.apply(editor))));
        editor.beforeCommit(out::close);
        editor.onUndo(out::discard);
        return out;
    }

    private <T> T inBulk(Function<KeyEditor, T> work) {
        return source.write(editor -> editor.inBulk(() -> work.apply(editor)));
    }

    private void emptied(KeyEditor editor) {
        place.forWriting(editor).delete(editor);
        created(editor);
    }

    private Chunks created(KeyEditor editor) {
        Chunks chunks = place.forWriting(editor);
        chunks.append(editor, new byte[0], 0, 0);
        return chunks;
    }

    private long bytes(long position) {
        if (position < 0) {
            throw new IllegalArgumentException("A position in " + place + " cannot be " + position + ".");
        }
        return Math.min(position, Long.MAX_VALUE / 4) * unit;
    }
}
