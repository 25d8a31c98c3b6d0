package dev.larchdb.engine.error;

import java.util.Arrays;
import java.util.List;

/** A commit cannot be undone, or an entity cannot be restored, and nothing was changed. The message lists the reasons. */
public final class UndoRefusedException extends LarchException {

    private final long[] commits;

    public UndoRefusedException(String message, List<Long> commits) {
        super(message);
        this.commits = commits.stream().mapToLong(Long::longValue).toArray();
    }

    /** Returns the commits that stand in the way, newest first. There are none if the reason is another. */
    public List<Long> commits() {
        return Arrays.stream(commits).boxed().toList();
    }
}
