package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyWriter;

/** The first byte of every stored key. Each layer keeps to its own spaces, so layers cannot collide. */
public enum Space {
    /** The items of the raw API. */
    RAW(0x01),
    /** The definitions of entities. {@link Keys#schema} caches what is parsed from it. */
    SCHEMA(0x02),
    /** The highest id that each sequence has committed: the sequence's key, then a long. */
    SEQUENCE(0x03);

    private final int tag;

    Space(int tag) {
        this.tag = tag;
    }

    public int tag() {
        return tag;
    }

    /** Starts a key in this space. */
    public KeyWriter key() {
        return new KeyWriter().raw(tag);
    }
}
