package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Keys;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a large object from one snapshot or transaction. Skipping reads nothing. */
final class ChunkInput extends InputStream {
    /** The keys that are read, and the object in them. */
    record Content(Keys keys, @Nullable Chunks chunks) {}

    // An endless stream of the same content, which keeps its keys readable until it is closed.
    private final Stream<Content> lease;
    private final Iterator<Content> contents;
    private final byte[] buffer = new byte[Chunks.SIZE];
    private long bufferStart;
    private int buffered;
    private long position;
    private boolean closed;

    ChunkInput(Stream<Content> lease, long position) {
        this.lease = lease;
        this.contents = lease.iterator();
        this.position = position;
    }

    @Override
    public int read() throws IOException {
        if (closed || position >= bufferStart + buffered) {
            buffered = Math.max(0, fill(buffer, 0, buffer.length));
            bufferStart = position;
        }
        return buffered == 0 ? -1 : buffer[(int) (position++ - bufferStart)] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        int count = length == 0 ? 0 : fill(target, offset, length);
        position += Math.max(0, count);
        return count;
    }

    @Override
    public long skip(long count) throws IOException {
        long skipped = Math.max(0, Math.min(count, remaining()));
        position += skipped;
        return skipped;
    }

    @Override
    public int available() throws IOException {
        return (int) Math.min(Integer.MAX_VALUE, remaining());
    }

    @Override
    public void close() {
        closed = true;
        lease.close();
    }

    private int fill(byte[] target, int offset, int length) throws IOException {
        Content content = content();
        return content.chunks() == null ? -1 : content.chunks().read(content.keys(), position, target, offset, length);
    }

    private long remaining() throws IOException {
        Content content = content();
        return content.chunks() == null ? 0 : Math.max(0, content.chunks().length(content.keys()) - position);
    }

    private Content content() throws IOException {
        if (closed) {
            throw new IOException("The stream of this large object is closed.");
        }
        return contents.next();
    }
}
