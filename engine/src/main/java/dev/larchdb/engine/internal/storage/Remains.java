package dev.larchdb.engine.internal.storage;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What can still be read of a storage that may be too damaged to open. Reading it changes nothing. */
public interface Remains extends AutoCloseable {
    /** Returns the checkpoint that was published last, if there was one and it can be found. */
    byte @Nullable [] checkpoint();

    /** Returns the spare copy of an encrypted database's wrapped key, if there is one and it passes its checksum. */
    byte @Nullable [] spareKey();

    /** Tells whether {@link #checkpoint()} and {@link #lastCommit()} come from bytes that passed their checksum. */
    boolean isVouchedFor();

    /** Returns a commit that is known to have been made; there may be later ones. */
    long lastCommit();

    /** Returns a page, or null if it is missing or fails its checksum. */
    byte @Nullable [] page(long id);

    /** Passes on the commits that are whole, ascending and with gaps where some are not. */
    void forEachCommit(Consumer<LogRecord> action);

    @Override
    void close();
}
