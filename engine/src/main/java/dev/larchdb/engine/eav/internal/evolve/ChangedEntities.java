package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.BitSet;

/** The entities of one type whose values may have changed since some state. It keeps a bit for each hash of an id. */
public final class ChangedEntities {
    private static final int HASH_BITS = 23;

    private final StoredType type;
    private final BitSet hashes = new BitSet();
    private boolean schemaChanged;

    public ChangedEntities(StoredType type) {
        this.type = type;
    }

    public void add(KeyChanges changes) {
        byte[] schema = Space.SCHEMA.key().toBytes();
        schemaChanged |=
                changes.keyChanges(schema, Ranges.end(schema)).findFirst().isPresent();
        if (!schemaChanged) {
            byte[] rows = type.rowPrefix();
            changes.keyChanges(rows, Ranges.end(rows)).forEach(change -> {
                KeyReader in = new KeyReader(change.key(), rows.length, change.key().length);
                hashes.set(hash(type.readId(in, change.key())));
            });
        }
    }

    /** Tells whether the schema has changed too. Nothing is known of the entities then. */
    public boolean schemaChanged() {
        return schemaChanged;
    }

    boolean mayInclude(byte[] id) {
        return hashes.get(hash(id));
    }

    private static int hash(byte[] id) {
        int hash = 0;
        for (byte each : id) {
            hash = (hash + (each & 0xFF)) * 0x9E3779B1;
        }
        return hash >>> (Integer.SIZE - HASH_BITS);
    }
}
