package dev.larchdb.engine.jpql.internal.syntax;

/** A mistake in a statement or in its arguments. The message shows the place. */
public final class StatementException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String problem;
    private final int line;
    private final int column;

    StatementException(String message, String problem, int line, int column) {
        super(message);
        this.problem = problem;
        this.line = line;
        this.column = column;
    }

    /** Returns the message without the place. */
    public String problem() {
        return problem;
    }

    /** Returns the line, from 1, or 0 if the statement has no text. */
    public int line() {
        return line;
    }

    /** Returns the column, in code points from 1. */
    public int column() {
        return column;
    }
}
