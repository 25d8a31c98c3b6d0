package dev.larchdb.engine.internal.space;

/** An item space that lets the layers reach the keys beneath it. Snapshots and transactions are such. */
public interface KeyBacked {
    Keys keys();
}
