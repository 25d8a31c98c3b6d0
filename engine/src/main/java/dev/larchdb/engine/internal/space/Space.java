package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyWriter;

/** The first byte of every stored key. Each layer keeps to its own spaces, so layers cannot collide. */
public enum Space {
    /** The items of the raw API. */
    RAW(0x01),
    /** The definitions of entities. {@link Keys#schema} caches what is parsed from it. */
    SCHEMA(0x02),
    /** The highest id that each sequence has committed: the sequence's key, then a long. */
    SEQUENCE(0x03),
    /** How far each named listener has come through the log. */
    LISTENER(0x04),
    /** The values and to-one links of entities. */
    ROW(0x10),
    /** The ids of each entity type. */
    EXTENT(0x11),
    /** To-many links, from owner to target. */
    LINK(0x12),
    /** All links, from target to owner. */
    INVERSE(0x13),
    /** The order of links that are lists. */
    LINK_ORDER(0x14),
    /** The entries of indexes on entities. */
    INDEX(0x15),
    /** The large objects that are attributes of entities. */
    LARGE_ATTRIBUTE(0x16),
    /** How far each unfinished index has been built. */
    INDEX_PROGRESS(0x17),
    /** The migrations that have run. */
    MIGRATION(0x18),
    /** The nodes of globals, and so JSON documents. */
    GLOBAL(0x20),
    /** Binary large objects that have a name. */
    BINARY_OBJECT(0x21),
    /** Character large objects that have a name. */
    CHARACTER_OBJECT(0x22),
    /** Editable texts. */
    TEXT(0x23),
    /** Path trees. */
    TREE(0x24),
    /** Packed items. */
    PACKED(0x25),
    /** Chained items. */
    CHAINED(0x26),
    /** Record tables. */
    TABLE(0x27);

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
