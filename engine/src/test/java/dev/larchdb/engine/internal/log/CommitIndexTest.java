package dev.larchdb.engine.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CommitIndexTest {
    private final LongAdder recordsRead = new LongAdder();

    @Test
    void aLogThatWasReplacedIsReadAgainAndOneThatStayedIsNot() {
        CommitIndex index = new CommitIndex(1 << 20);
        CommitReader lost = logOf(0, 7, 8, 7);
        assertThat(find(index, lost, 7, 0, 3).stream()).containsExactly(1, 3);

        index.doubt();
        recordsRead.reset();
        assertThat(find(index, lost, 8, 0, 3).stream()).containsExactly(2);
        assertThat(recordsRead.sum()).isOne();

        index.doubt();
        assertThat(find(index, logOf(1, 7, 7, 8), 7, 0, 3).stream()).containsExactly(1, 2);
    }

    @Test
    void beyondItsBudgetItKeepsTheNewestBlocks() {
        int latest = 4 * CommitIndex.BLOCK - 1;
        CommitReader log = logOf(0, LongStream.rangeClosed(1, latest).toArray());
        CommitIndex index = new CommitIndex(10 * CommitIndex.BLOCK);
        for (int block = 0; block < 4; block++) {
            find(index, log, 7, block, latest);
        }

        recordsRead.reset();
        assertThat(find(index, log, latest, 3, latest).stream()).containsExactly(CommitIndex.BLOCK - 1);
        assertThat(find(index, log, 7, 2, latest).stream()).isEmpty();
        assertThat(recordsRead.sum()).isZero();
        assertThat(find(index, log, 7, 0, latest).stream()).containsExactly(7);
        assertThat(recordsRead.sum()).isGreaterThanOrEqualTo(CommitIndex.BLOCK - 1);
    }

    private static BitSet find(CommitIndex index, CommitReader log, long id, long block, long latest) {
        return index.find(CommitIndex.hashesOf(List.of(row(id))), block * CommitIndex.BLOCK, log, 0, latest);
    }

    /** Makes a log with one commit for each id. Logs that start at different volumes have no stamp in common. */
    private CommitReader logOf(long volume, long... ids) {
        MemoryStorage storage = new MemoryStorage();
        Stamp stamp = new Stamp(0, 0, volume);
        for (long id : ids) {
            ChangeList changes = new ChangeList();
            changes.add(true, row(id), row(id).length);
            CommitRecord commit = CommitRecord.of(stamp, CommitRecord.Label.NONE, List.of(changes));
            storage.append(List.of(commit.toLogRecord(0)), false);
            stamp = commit.stamp();
        }
        return new CommitReader(storage, missing -> new IllegalStateException("No commit " + missing), recordsRead);
    }

    private static byte[] row(long id) {
        return Space.ROW.key().longValue(1).longValue(id).toBytes();
    }
}
