package dev.larchdb.engine.internal.replica.restore;

import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.PagePack;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Sorter;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Makes a database from a restore point: its checkpoint, its history, and the log as far as the point serves. */
public final class Restorer {
    private static final long SORT_MEMORY = 8L * ObjectKind.FULL_BYTES;

    private static final Form<Map.Entry<Long, byte[]>> PAGE = new Form<>() {
        @Override
        public long weigh(Map.Entry<Long, byte[]> page) {
            return 64L + page.getValue().length;
        }

        @Override
        public void write(KeyWriter out, Map.Entry<Long, byte[]> page) {
            out.longValue(page.getKey()).bytes(page.getValue());
        }

        @Override
        public Map.Entry<Long, byte[]> read(KeyReader in) {
            return Map.entry(in.longValue(), in.bytes());
        }
    };

    private final ReplicaReader replica;
    private final Storage target;
    private final QueryMemory memory;

    private Restorer(ReplicaReader replica, Storage target, Path scratch) {
        this.replica = replica;
        this.target = target;
        this.memory = new QueryMemory(SORT_MEMORY, List.of(scratch), replica.seal.encrypts());
    }

    /** Fills an empty directory, and returns the commit that the database there ends with. */
    public static long restore(ReplicaReader replica, RestorePoint point, Path directory) {
        return restore(replica, point, 0, Long.MAX_VALUE, directory);
    }

    /**
     * Fills an empty directory with a database that can show one commit. It reads only the log between that and the checkpoint,
     * so damage elsewhere in the log does not matter.
     */
    public static long restoreFor(ReplicaReader replica, long commit, Path directory) {
        RestorePoint point = replica.serving(commit);
        return commit < point.checkpoint()
                ? restore(replica, point, commit, point.checkpoint(), directory)
                : restore(replica, point, point.checkpoint() + 1, commit, directory);
    }

    private static long restore(ReplicaReader replica, RestorePoint point, long from, long to, Path directory) {
        try (Storage target = FileStorage.open(directory, false)) {
            return new Restorer(replica, target, directory).restore(point, from, to);
        }
    }

    private long restore(RestorePoint point, long from, long to) {
        Base base = replica.objects.get(point.base(), Base::decode);
        Checkpoint checkpoint = replica.checkpointOf(point, base);
        long first = Math.max(from, replica.firstCommit(point, checkpoint));
        long last = Math.min(to, replica.index.endOf(point));
        if (first > 1) {
            target.startAfter(first - 1);
        }
        replica.readLog(first, last, commits -> target.append(commits, false));
        copyPages(base.shares());
        Storage plain = SealedStorage.over(target, replica.seal);
        plain.publish(withHistoryFrom(first, checkpoint, plain).encode());
        return last;
    }

    /** Cuts a checkpoint's history to the log that there is, and to the anchors whose pages were sent. */
    private static Checkpoint withHistoryFrom(long first, Checkpoint checkpoint, Storage log) {
        Stamp oldest;
        if (first == checkpoint.oldest().number() + 1) {
            oldest = checkpoint.oldest();
        } else if (first > checkpoint.latest().number()) {
            oldest = checkpoint.latest().stamp();
        } else {
            oldest = CommitRecord.decode(log.read(first, 0).get(0)).stamp();
        }
        return new Checkpoint(
                checkpoint.latest(),
                oldest,
                checkpoint.anchors().stream()
                        .filter(anchor -> anchor.required() && anchor.number() >= oldest.number())
                        .toList());
    }

    /** Storage takes pages in the order of their ids, so those of packs whose ranges overlap are sorted together. */
    private void copyPages(List<Base.Share> shares) {
        List<Base.Share> ordered = shares.stream()
                .sorted(Comparator.comparingLong(Base.Share::firstId))
                .toList();
        try (Scratch scratch = new Scratch(memory, whenEnded -> {})) {
            PagesInOrder pages = new PagesInOrder(scratch);
            replica.objects.fetch(ordered, Base.Share::pack, Base.Share::bytes, (share, bytes) -> {
                pages.add(share, replica.objects.decode(share.pack(), bytes, PagePack::decode));
                return true;
            });
            pages.flush();
        }
    }

    private final class PagesInOrder {
        private final Scratch scratch;
        private Sorter<Map.Entry<Long, byte[]>> waiting;
        private long highest;

        PagesInOrder(Scratch scratch) {
            this.scratch = scratch;
            this.waiting = scratch.sorter(PAGE, Map.Entry.comparingByKey());
        }

        void add(Base.Share share, PagePack pack) {
            if (share.firstId() > highest) {
                flush();
            }
            highest = Math.max(highest, share.lastId());
            share.ids().ascending().forEach(id -> {
                byte[] page = pack.pages().get(id);
                if (page == null) {
                    throw replica.objects.damage(share.pack(), "it lacks page " + id);
                }
                waiting.add(Map.entry(id, page));
            });
        }

        void flush() {
            waiting.sorted().drain(page -> target.putPage(page.getKey(), page.getValue()));
            waiting = scratch.sorter(PAGE, Map.Entry.comparingByKey());
        }
    }
}
