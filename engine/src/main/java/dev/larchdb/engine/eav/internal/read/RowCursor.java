package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows of a type and its subtypes, in the order of their ids. It sees the writes that its transaction makes meanwhile. */
public final class RowCursor implements AutoCloseable {
    private final StoredType type;
    private final boolean @Nullable [] wanted;
    private final EntityReader reader;
    private final RowDecoder decoder;
    private final Keys keys;
    private final boolean sequential;
    private Cursor cursor;

    /** The prefix of the last row. The cursor is one key beyond it, as long as the keys keep their version. */
    private byte @Nullable [] passed;

    private int version;
    private boolean ended;

    RowCursor(Keys keys, StoredType type, boolean @Nullable [] wanted) {
        this.type = type;
        this.wanted = wanted;
        this.reader = new EntityReader(keys);
        this.decoder = new RowDecoder(keys);
        this.keys = keys;
        this.sequential = type.parent() == null;
        this.cursor = Ranges.under(keys, sequential ? type.rowPrefix() : type.extentPrefix());
    }

    /** Returns the next row, or null after the last. */
    public @Nullable Row next() {
        if (!sequential) {
            return cursor.next()
                    ? reader.loadAt(type, cursor.key(), type.extentPrefix().length, cursor.length(), wanted)
                    : null;
        }
        if (ended || !toNextRow()) {
            ended = true;
            return null;
        }
        KeyReader in = new KeyReader(cursor.key(), type.rowPrefix().length, cursor.length());
        type.idCodec().read(in);
        passed = Arrays.copyOf(cursor.key(), in.position());
        return decoder.decode(type, passed, cursor, wanted);
    }

    private boolean toNextRow() {
        boolean changed = version != keys.version();
        version = keys.version();
        if (passed == null) {
            return cursor.next();
        } else if (!changed) {
            return decoder.more();
        }
        cursor.close();
        cursor = keys.ascending(Ranges.end(passed), Ranges.end(type.rowPrefix()));
        return cursor.next();
    }

    @Override
    public void close() {
        ended = true;
        cursor.close();
    }
}
