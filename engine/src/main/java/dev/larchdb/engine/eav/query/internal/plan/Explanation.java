package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.query.internal.path.QueryContext;

/** The text of a plan: a line for each step, with the steps that feed it indented beneath. */
public final class Explanation {
    private final StringBuilder text;
    private final QueryContext estimates;
    private final int depth;

    public Explanation(QueryContext run) {
        this(new StringBuilder(), run.unchecked(), 0);
    }

    private Explanation(StringBuilder text, QueryContext estimates, int depth) {
        this.text = text;
        this.estimates = estimates;
        this.depth = depth;
    }

    /** Adds a step, and returns the place for the steps that feed it. */
    public Explanation step(String description) {
        text.append(text.isEmpty() ? "" : "\n").append("  ".repeat(depth)).append(description);
        return new Explanation(text, estimates, depth + 1);
    }

    Explanation step(String description, Access access) {
        return step(
                description + " [rows: " + Math.round(access.estimate(estimates).rows()) + "]");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
