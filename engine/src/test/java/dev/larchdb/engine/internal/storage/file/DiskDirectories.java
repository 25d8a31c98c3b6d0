package dev.larchdb.engine.internal.storage.file;

import java.nio.file.Path;

/** Gives tests in other packages the real file layer. */
public final class DiskDirectories {

    private DiskDirectories() {}

    public static Directory at(Path path) {
        return new DiskDirectory(path);
    }
}
