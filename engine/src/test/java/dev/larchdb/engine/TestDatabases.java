package dev.larchdb.engine;

import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import java.util.function.Supplier;

/** Opens databases in ways that users cannot, for the tests of the engine's parts. */
public final class TestDatabases {
    private TestDatabases() {}

    /** Opens a database on a given storage. Without {@code background}, all work happens on the callers' threads. */
    public static LarchDatabase open(LarchOptions options, Storage storage, boolean background) {
        return LarchDatabase.open(options, storage, background);
    }

    /** Opens a database with a replica on a given storage, which stands for that of its directory. */
    public static LarchDatabase openReplicated(LarchOptions options, Supplier<Storage> storage) {
        return new LarchDatabase(Engine.openDirectory(options, options.path().orElseThrow(), storage), options);
    }

    /** Opens one of several instances, which has no thread of its own and so does not renew its lease. */
    public static LarchDatabase openShared(LarchOptions options) {
        return new LarchDatabase(Engine.openShared(options, false), options);
    }

    public static JdbcStorage openTables(LarchOptions options) {
        return JdbcStorage.open(options.tables(), false);
    }

    /** Opens an instance, and returns work that has it sweep without a look at the log, and closes it. */
    public static Runnable lateSweep(LarchOptions options) {
        Engine engine = Engine.openShared(options, false);
        return () -> {
            engine.compactor.compact(false);
            engine.close();
        };
    }
}
