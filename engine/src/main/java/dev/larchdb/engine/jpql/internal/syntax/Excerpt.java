package dev.larchdb.engine.jpql.internal.syntax;

import org.jspecify.annotations.Nullable;

/**
 * The part of a statement's text that a node of the tree came from. Any two are equal, so that nodes which say the same
 * are equal wherever they stand.
 */
public final class Excerpt {
    /** For a node that a program has built. */
    public static final Excerpt NONE = new Excerpt("", 0, 0);

    private static final int SHOWN_AROUND = 60;

    private final CharSequence whole;
    private final int start;
    private final int end;

    /** Creates the excerpt between two indexes of characters. */
    public Excerpt(CharSequence statement, int start, int end) {
        this.whole = statement;
        this.start = start;
        this.end = end;
    }

    /** Returns the excerpt from the start of this one to the end of a later one. */
    public Excerpt through(Excerpt last) {
        return new Excerpt(whole, start, Math.max(end, last.end));
    }

    /** Returns the error for a mistake here, given in whole sentences. */
    public StatementException mistake(String problem) {
        String statement = whole.toString();
        if (statement.isEmpty()) {
            return new StatementException(problem, problem, 0, 0);
        }
        int lineStart = start;
        while (lineStart > 0 && !endsLine(lineStart - 1)) {
            lineStart--;
        }
        int lineEnd = start;
        while (lineEnd < statement.length() && !endsLine(lineEnd)) {
            lineEnd++;
        }
        int line = (int) (statement.substring(0, start) + " ").lines().count();
        int column = statement.codePointCount(lineStart, start) + 1;
        int from = Math.max(lineStart, start - SHOWN_AROUND);
        int to = Math.min(lineEnd, start + SHOWN_AROUND);
        String shown = statement.substring(from, to).replace('\t', ' ');
        String marks = " ".repeat(statement.codePointCount(from, start))
                + "^".repeat(Math.max(1, statement.codePointCount(start, Math.min(end, to))));
        return new StatementException(
                problem + "\nAt line " + line + ", column " + column + ":\n  " + shown + "\n  " + marks,
                problem,
                line,
                column);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Excerpt;
    }

    @Override
    public int hashCode() {
        return 0;
    }

    /** Returns the text, on one line. */
    @Override
    public String toString() {
        return whole.subSequence(start, end).toString().replaceAll("\\s*\\R\\s*", " ");
    }

    private boolean endsLine(int at) {
        return whole.charAt(at) == '\n' || whole.charAt(at) == '\r';
    }
}
