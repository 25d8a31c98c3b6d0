package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;

/**
 * An object of one or more consecutive commits, as storage holds them.
 *
 * @param micros the time of the last
 */
public record CommitRun(long sentAt, long micros, List<LogRecord> commits) {
    public static CommitRun decode(String name, byte[] object) {
        return read(ObjectKind.COMMITS.open(name, object));
    }

    static CommitRun read(BytesIn in) {
        long sentAt = in.number();
        long micros = in.number();
        List<LogRecord> commits = new ArrayList<>();
        for (long number = in.number(); commits.isEmpty() || in.remaining() > 0; number++) {
            commits.add(new LogRecord(number, in.int64(), in.counted()));
        }
        return new CommitRun(sentAt, micros, commits);
    }

    public byte[] encode(String name) {
        int bytes =
                commits.stream().mapToInt(commit -> commit.body().length + 13).sum();
        BytesOut out =
                ObjectKind.COMMITS.begin(bytes).number(sentAt).number(micros).number(first());
        commits.forEach(commit -> out.int64(commit.token()).counted(commit.body()));
        return ObjectKind.finish(name, out);
    }

    public long first() {
        return commits.get(0).number();
    }

    public Tip tip() {
        LogRecord last = commits.get(commits.size() - 1);
        return new Tip(last.number(), micros, last.token());
    }

    public Stretch in(String object, long bytes) {
        return new Stretch(object, bytes, first(), tip().commit(), sentAt);
    }
}
