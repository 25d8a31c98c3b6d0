package dev.larchdb.engine.internal.replica.restore;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.PagePack;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.Sealer;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads every object that a replica retains, and finds out which commits can be restored. It changes nothing. */
public final class ReplicaCheck {
    private static final int MAX_PROBLEMS = 1000;

    private final ReplicaReader replica;
    private final Map<String, PageSet> packs = new HashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private final List<Span> spans = new ArrayList<>();

    /** Commits from one to another, all of which the index offers. */
    public record Span(long first, long last) {}

    /**
     * What a check has found.
     *
     * @param outdated whether the owner has deleted objects meanwhile, which may explain the problems
     */
    public record Findings(List<Span> spans, List<String> problems, boolean outdated) {}

    private ReplicaCheck(ReplicaReader replica) {
        this.replica = replica;
    }

    public static Findings of(ReplicaReader replica) {
        return new ReplicaCheck(replica).run();
    }

    private Findings run() {
        DamagedDatabaseException damage = replica.damage();
        if (damage != null) {
            report(damage);
        }
        checkLog();
        replica.index.points().forEach(point -> check(() -> checkPoint(point)));
        return new Findings(List.copyOf(spans), List.copyOf(problems), !problems.isEmpty() && replica.hasMovedOn());
    }

    private void checkLog() {
        replica.objects.fetch(replica.index.log(), Stretch::object, Stretch::bytes, (stretch, bytes) -> {
            check(() -> {
                if (bytes == null) {
                    replica.readLog(stretch.first(), stretch.last(), this::checkCommits);
                } else {
                    checkCommits(replica.objects
                            .decode(stretch.object(), bytes, CommitRun::decode)
                            .commits());
                }
            });
            return true;
        });
    }

    private void checkCommits(List<LogRecord> commits) {
        commits.forEach(commit -> CommitRecord.decode(SealedStorage.open(replica.seal, commit)));
    }

    private void checkPoint(RestorePoint point) {
        Base base = replica.objects.get(point.base(), Base::decode);
        List<Base.Share> unread = base.shares().stream()
                .filter(share -> !packs.containsKey(share.pack()))
                .toList();
        replica.objects.fetch(unread, Base.Share::pack, Base.Share::bytes, (share, bytes) -> {
            check(() -> packs.put(share.pack(), idsIn(share.pack(), bytes)));
            return true;
        });
        for (Base.Share share : base.shares()) {
            PageSet ids = packs.get(share.pack());
            if (ids != null && !share.ids().ascending().allMatch(ids::contains)) {
                report(replica.objects.damage(share.pack(), "it lacks pages of " + point.base()));
            }
        }
        Checkpoint checkpoint = replica.checkpointOf(point, base);
        long first = replica.firstCommit(point, checkpoint);
        long oldest = first == checkpoint.oldest().number() + 1 ? first - 1 : Math.min(first, point.checkpoint());
        Span before = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        if (before != null && oldest <= before.last + 1) {
            oldest = spans.remove(spans.size() - 1).first;
        }
        spans.add(new Span(oldest, replica.index.endOf(point)));
    }

    private PageSet idsIn(String pack, byte @Nullable [] bytes) {
        PageSet ids = new PageSet();
        replica.objects.decode(pack, bytes, PagePack::decode).pages().forEach((id, page) -> {
            if (replica.seal.open(Sealer.Kind.PAGE, id, page) == null) {
                throw replica.objects.damage(pack + " (page " + id + ")", Seal.BROKEN);
            }
            ids.add(id);
        });
        return ids;
    }

    private void check(Runnable step) {
        try {
            step.run();
        } catch (DamagedDatabaseException e) {
            report(e);
        }
    }

    private void report(DamagedDatabaseException damage) {
        if (problems.size() < MAX_PROBLEMS) {
            problems.add(String.valueOf(damage.getMessage()));
        }
    }
}
