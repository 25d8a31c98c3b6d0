package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.error.LarchException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says what keys stand for, in the messages of the layers that know only keys. It is found through the service loader. */
public interface KeyNames {
    /** Stands in where the jar's service files were lost, as in some shaded jars. */
    KeyNames NONE = new KeyNames() {};

    /** A range that a transaction has read. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Read(byte[] from, byte[] to) {}

    /** Names what lies under the prefix that a lock is named after: mostly an entity. */
    default String entity(Keys keys, byte[] prefix) {
        return "an entity";
    }

    /**
     * Says why a change of a key fails a transaction, and what would prevent that; or returns null for a key of no entity.
     *
     * @param reads gives the transaction's ranges that hold a key
     */
    default @Nullable String explainConflict(Keys keys, byte[] key, Function<byte[], List<Read>> reads) {
        return null;
    }

    /** Returns the failure of a write that another commit has made illegal by adding or deleting a key, or null. */
    default @Nullable LarchException brokenRule(Keys keys, byte[] key, boolean deleted) {
        return null;
    }
}
