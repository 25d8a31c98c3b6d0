package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.jpql.internal.expression.Frame;
import java.util.List;

/** The rows of some levels: for each row of one, all rows of the next. No levels at all give one row. */
final class NestedLoops implements JoinedRows {
    private final Frame frame;
    private final List<Level> levels;
    private final JoinedRows[] open;

    /** How many levels are open, or -1 after the last row. */
    private int depth;

    NestedLoops(Frame frame, List<Level> levels) {
        this.frame = frame;
        this.levels = levels;
        this.open = new JoinedRows[levels.size()];
    }

    @Override
    public boolean advance() {
        if (depth == 0 && open.length == 0) {
            depth = -1;
            return true;
        } else if (depth == 0) {
            descend();
        }
        while (depth > 0) {
            if (!open[depth - 1].advance()) {
                open[--depth].close();
            } else if (depth == open.length) {
                return true;
            } else {
                descend();
            }
        }
        depth = -1;
        return false;
    }

    @Override
    public void leaveFirst() {
        closeDownTo(1);
    }

    @Override
    public void close() {
        closeDownTo(0);
        depth = -1;
    }

    private void descend() {
        open[depth] = levels.get(depth).open(frame);
        depth++;
    }

    private void closeDownTo(int kept) {
        while (depth > kept) {
            open[--depth].close();
        }
    }
}
