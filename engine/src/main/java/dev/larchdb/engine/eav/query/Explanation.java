package dev.larchdb.engine.eav.query;

/** The text of a plan: a line for each step, with the steps that feed it indented beneath. */
final class Explanation {
    private final StringBuilder text;
    private final Run estimates;
    private final int depth;

    Explanation(Run run) {
        this(new StringBuilder(), run.unchecked(), 0);
    }

    private Explanation(StringBuilder text, Run estimates, int depth) {
        this.text = text;
        this.estimates = estimates;
        this.depth = depth;
    }

    /** Adds a step, and returns the place for the steps that feed it. */
    Explanation step(String description) {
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
