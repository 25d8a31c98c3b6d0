package dev.larchdb.engine.global;

import dev.larchdb.engine.error.LarchException;

/** The input is not ZWR, or holds a node that a global cannot. Nothing of it was stored. */
public final class ZwrFormatException extends LarchException {
    private final long line;
    private final long column;

    ZwrFormatException(long line, long column, String problem) {
        super("Cannot read ZWR at line " + line + ", column " + column + ": " + problem);
        this.line = line;
        this.column = column;
    }

    /** Returns the line, counted from one. */
    public long line() {
        return line;
    }

    /** Returns the column, counted from one in bytes, or in chars if the input is UTF-16. */
    public long column() {
        return column;
    }
}
