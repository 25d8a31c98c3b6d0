package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/** Writes a large object in one transaction, many chunks at a time. */
final class ChunkOutput extends OutputStream {
    /** The position of a stream that writes wherever the object ends at the time. */
    static final long END = -1;

    private final KeyEditor editor;
    private final StoredBytes target;
    private byte[] buffer = new byte[64 * Chunks.SIZE];
    private int buffered;
    private long position;
    private boolean closed;

    ChunkOutput(KeyEditor editor, StoredBytes target, long position) {
        this.editor = editor;
        this.target = target;
        this.position = position;
    }

    @Override
    public void write(int value) throws IOException {
        makeRoom();
        buffer[buffered++] = (byte) value;
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int done = 0; done < length; ) {
            makeRoom();
            int count = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(source, offset + done, buffer, buffered, count);
            buffered += count;
            done += count;
        }
    }

    @Override
    public void flush() {
        if (buffered > 0) {
            position = editor.inBulk(() -> editor.atomically(() -> {
                Chunks chunks = target.place().forWriting(editor);
                if (position == END) {
                    chunks.append(editor, buffer, 0, buffered);
                    return END;
                }
                chunks.write(editor, position, buffer, 0, buffered);
                return position + buffered;
            }));
            buffered = 0;
        }
    }

    @Override
    public void close() {
        try {
            flush();
        } finally {
            discard();
        }
    }

    /** Closes without writing, and lets go of the buffer, since the transaction keeps its streams until it ends. */
    void discard() {
        closed = true;
        buffered = 0;
        buffer = new byte[0];
    }

    private void makeRoom() throws IOException {
        if (closed) {
            throw new IOException("The stream of " + target.place() + " is closed, or its transaction has ended.");
        }
        if (buffered == buffer.length) {
            flush();
        }
    }
}
