package dev.larchdb.engine.global;

import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves globals to and from ZWR, the text that GT.M and YottaDB write with {@code mupip extract} or {@code ZWRITE} and
 * read with {@code mupip load}.
 *
 * <p>M has only text and numbers, so other values do not keep their type. The streams are left open.
 */
public final class Zwr {
    private Zwr() {}

    /**
     * Sets all the nodes in the input, or none, and returns their number. Text is UTF-8, unless the input is UTF-16. A
     * value whose bytes are not text becomes a {@code byte[]}.
     *
     * @throws ZwrFormatException at the first thing that is not ZWR
     */
    public static long read(InputStream in, ItemSpace space) throws IOException {
        return load(in, space, null);
    }

    /** Reads as {@link #read(InputStream, ItemSpace)} does, from a system or an editor that used another charset. */
    public static long read(InputStream in, ItemSpace space, Charset charset) throws IOException {
        return load(in, space, charset);
    }

    /** Writes the values at and below the nodes for an M system in UTF-8 mode, and returns their number. */
    public static long write(List<Global> nodes, OutputStream out) throws IOException {
        return new ZwrWriter(out, null).write(nodes);
    }

    /** Writes for an M system in M mode, which is the default there, with text as the bytes of a charset. */
    public static long write(List<Global> nodes, OutputStream out, Charset charset) throws IOException {
        return new ZwrWriter(out, charset).write(nodes);
    }

    private static long load(InputStream in, ItemSpace space, @Nullable Charset charset) throws IOException {
        try {
            return KeySource.of(space)
                    .writeOnce(editor -> editor.inBulk(
                            () -> new ZwrParser(new ZwrInput(in), charset).readInto(KeySource.over(editor))));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
