package dev.larchdb.engine.transfer.internal;

import java.util.function.Consumer;

/** Records that can be read any number of times. */
@FunctionalInterface
public interface RecordSource {
    void forEach(Consumer<Located> action);
}
