package dev.larchdb.engine;

import dev.larchdb.engine.internal.storage.file.DiskDirectories;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;

/** Gives tests in other packages a database whose files turn over at other sizes, and that has no background work. */
public final class SizedFiles {
    private SizedFiles() {}

    public static LarchDatabase open(LarchOptions options, FileSizes sizes) {
        return LarchDatabase.open(
                options, FileStorage.open(DiskDirectories.at(options.path().orElseThrow()), sizes, false), false);
    }
}
