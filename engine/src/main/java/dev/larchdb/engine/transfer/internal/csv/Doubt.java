package dev.larchdb.engine.transfer.internal.csv;

/** How a cell was read by default, where the program that wrote it may have meant something else. */
public enum Doubt {
    /** Text lost the space around it. */
    TRIMMED,

    /** A carriage return within text became a line feed. */
    LINE_ENDS,

    /** A quoted empty cell became null. */
    EMPTY_AS_NULL,

    /** Text that looks like a null marker stayed text. */
    NULL_AS_TEXT,

    /** Bytes that could be hex digits were read as Base64. */
    HEX_AS_BASE64
}
