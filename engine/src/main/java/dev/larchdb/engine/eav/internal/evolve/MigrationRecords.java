package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** The record of the migrations that have run. Each is a key {@code MIGRATION, name, time}. */
public final class MigrationRecords {
    private static final int MAX_NAME_BYTES = 1000;

    private MigrationRecords() {}

    /** Records a migration unless it has run, and tells whether it did. Of two that do so at once, one commits. */
    public static boolean record(KeyEditor editor, String name, Instant time) {
        KeyWriter key = Space.MIGRATION.key().string(name);
        if (key.length() > MAX_NAME_BYTES) {
            throw new IllegalArgumentException("The name of the migration " + Display.value(name)
                    + " is too long. Use at most " + MAX_NAME_BYTES + " bytes.");
        }
        try (Cursor earlier = Ranges.guarded(editor, key.toBytes())) {
            if (earlier.next()) {
                return false;
            }
        }
        return editor.insert(key.instant(time));
    }

    /** Returns when each migration ran, by name. */
    public static Map<String, Instant> all(Keys keys) {
        Map<String, Instant> migrations = new LinkedHashMap<>();
        try (Cursor cursor = Ranges.under(keys, Space.MIGRATION.key().toBytes())) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), 1, cursor.length());
                migrations.put(in.string(), in.instant());
            }
        }
        return migrations;
    }
}
