package dev.larchdb.engine.internal.space;

import java.util.function.Consumer;

/** Checks the invariants of a layer's keys. {@code LarchDatabase.verify} finds these through the service loader. */
public interface LayerCheck {
    void check(Keys keys, Consumer<String> problems);
}
