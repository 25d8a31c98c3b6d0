package dev.larchdb.engine.internal.storage.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;

/** Chooses which segments a sweep rewrites, and which of them go into one file. */
final class SweepPlan {
    /** Dead bytes may be this many times fewer than live ones before a sweep that is not thorough does any copying. */
    private static final int TOLERATED = 3;

    /** It then goes on to this ratio, so that the next few sweeps find nothing to do. */
    private static final int AIMED_AT = 5;

    /** A segment this many times smaller than a full one is merged with its neighbours. */
    private static final int SMALL = 4;

    private record Usage(PageSegment segment, long live, long dead) {
        static Usage of(PageSegment segment, LongPredicate keep) {
            long[] bytes = new long[2];
            segment.index().forEach(slot -> bytes[keep.test(slot.id()) ? 0 : 1] += slot.storedBytes());
            return new Usage(segment, bytes[0], bytes[1]);
        }

        double liveShare() {
            return live / (live + dead + 1.0);
        }
    }

    /** Segments with no other between them, whose live pages fit one file. */
    record Run(List<PageSegment> segments, long liveBytes) {}

    private SweepPlan() {}

    /** Returns the runs to rewrite, those first that need the least room. */
    static List<Run> of(List<PageSegment> segments, LongPredicate keep, boolean thorough, long segmentBytes) {
        List<Usage> usages =
                segments.stream().map(segment -> Usage.of(segment, keep)).toList();
        Set<Usage> sparse = sparseAmong(usages, thorough);
        List<Run> runs = new ArrayList<>();
        // Segments with nothing live go first and by themselves, since dropping them takes no room.
        List<PageSegment> unused = usages.stream()
                .filter(usage -> usage.live == 0 && usage.dead > 0)
                .map(Usage::segment)
                .toList();
        if (!unused.isEmpty()) {
            runs.add(new Run(unused, 0));
        }
        List<Usage> run = new ArrayList<>();
        long runBytes = 0;
        for (Usage usage : usages) {
            if (usage.live == 0) {
                continue;
            }
            boolean joins = sparse.contains(usage)
                    || (usage.segment instanceof SealedSegment && usage.live < segmentBytes / SMALL);
            if (!joins || runBytes + usage.live > segmentBytes) {
                addIfWorthIt(run, runBytes, sparse, runs);
                run.clear();
                runBytes = 0;
            }
            if (joins) {
                run.add(usage);
                runBytes += usage.live;
            }
        }
        addIfWorthIt(run, runBytes, sparse, runs);
        runs.sort(Comparator.comparingLong(Run::liveBytes));
        return runs;
    }

    private static void addIfWorthIt(List<Usage> run, long liveBytes, Set<Usage> sparse, List<Run> runs) {
        if (run.size() > 1 || run.stream().anyMatch(sparse::contains)) {
            runs.add(new Run(run.stream().map(Usage::segment).toList(), liveBytes));
        }
    }

    private static Set<Usage> sparseAmong(List<Usage> usages, boolean thorough) {
        List<Usage> mixed = usages.stream()
                .filter(usage -> usage.live > 0 && usage.dead > 0)
                .sorted(Comparator.comparingDouble(Usage::liveShare))
                .toList();
        long live = usages.stream().mapToLong(Usage::live).sum();
        long dead = mixed.stream().mapToLong(Usage::dead).sum();
        long allowed = thorough ? 0 : dead > live / TOLERATED ? live / AIMED_AT : dead;
        Set<Usage> sparse = new HashSet<>();
        for (int i = 0; dead > allowed; i++) {
            sparse.add(mixed.get(i));
            dead -= mixed.get(i).dead;
        }
        return sparse;
    }
}
