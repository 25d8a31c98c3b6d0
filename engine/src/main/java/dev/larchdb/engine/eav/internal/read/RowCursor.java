package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows of a type and its subtypes, in the order of their ids. */
public final class RowCursor implements AutoCloseable {
    private final StoredType type;
    private final boolean @Nullable [] wanted;
    private final EntityReader reader;
    private final RowDecoder decoder;
    private final boolean sequential;
    private final Cursor cursor;
    private boolean started;

    RowCursor(Keys keys, StoredType type, boolean @Nullable [] wanted) {
        this.type = type;
        this.wanted = wanted;
        this.reader = new EntityReader(keys);
        this.decoder = new RowDecoder(keys);
        // Going from row to row reads one key ahead, which a transaction might change before the next call.
        this.sequential = type.parent() == null && !(keys instanceof KeyEditor);
        this.cursor = Ranges.under(keys, sequential ? type.rowPrefix() : type.extentPrefix());
    }

    /** Returns the next row, or null after the last. */
    public @Nullable Row next() {
        if (!sequential) {
            return cursor.next()
                    ? reader.loadAt(type, cursor.key(), type.extentPrefix().length, cursor.length(), wanted)
                    : null;
        }
        boolean more = started ? decoder.more() : cursor.next();
        started = true;
        if (!more) {
            return null;
        }
        KeyReader in = new KeyReader(cursor.key(), type.rowPrefix().length, cursor.length());
        type.idCodec().read(in);
        return decoder.decode(type, Arrays.copyOf(cursor.key(), in.position()), cursor, wanted);
    }

    @Override
    public void close() {
        cursor.close();
    }
}
