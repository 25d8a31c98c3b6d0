package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import org.jspecify.annotations.Nullable;

/** Finds a large object's chunks anew for each operation. Its {@code toString} names the object in errors. */
public interface ObjectPlace {
    /** Returns null where the object cannot exist, as in a past that lacks its attribute. */
    @Nullable
    Chunks forReading(Keys keys);

    Chunks forWriting(KeyEditor editor);
}
