package dev.larchdb.engine.internal.space;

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

    /** Names the entity whose values lie under a prefix. */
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
}
