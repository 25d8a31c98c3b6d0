package dev.larchdb.engine.cli;

import dev.larchdb.engine.internal.seal.Sealer;
import dev.larchdb.engine.transfer.internal.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stream that is kept in a temporary file to be read more than once, sealed if it is meant for an encrypted database. */
final class KeptInput extends InputStream {
    private static final int BLOCK_BYTES = 1 << 14;

    private final InputStream file;
    private final Sealer sealer;
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long blocks;

    private KeptInput(InputStream file, Sealer sealer) {
        this.file = file;
        this.sealer = sealer;
    }

    static TextFile.Bytes keep(InputStream in, Path file, boolean encrypted) throws IOException {
        if (!encrypted) {
            Files.copy(in, file);
            return () -> Files.newInputStream(file);
        }
        Sealer sealer = Sealer.throwaway();
        try (OutputStream out = Files.newOutputStream(file)) {
            long number = 0;
            for (byte[] plain = in.readNBytes(BLOCK_BYTES); plain.length > 0; plain = in.readNBytes(BLOCK_BYTES)) {
                out.write(sealer.seal(Sealer.Kind.SCRATCH, number++, plain));
            }
        }
        return () -> new KeptInput(Files.newInputStream(file), sealer);
    }

    @Override
    public int read() throws IOException {
        return hasMore() ? block.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (length > 0 && !hasMore()) {
            return -1;
        }
        int count = Math.min(length, block.remaining());
        block.get(bytes, offset, count);
        return count;
    }

    private boolean hasMore() throws IOException {
        if (!block.hasRemaining()) {
            byte[] stored = file.readNBytes(BLOCK_BYTES + Sealer.OVERHEAD);
            byte[] plain = stored.length == 0 ? stored : sealer.open(Sealer.Kind.SCRATCH, blocks++, stored);
            if (plain == null) {
                throw new IOException("The temporary copy of the input was changed");
            }
            block = ByteBuffer.wrap(plain);
        }
        return block.hasRemaining();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
