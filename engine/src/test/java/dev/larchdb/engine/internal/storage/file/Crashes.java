package dev.larchdb.engine.internal.storage.file;

import static java.util.stream.Collectors.joining;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;

/**
 * Runs seeded work on a simulated disk, and before every I/O step looks at what a crash there would leave.
 *
 * <p>A new process recovers each such disk and checks it against what had been promised. Some of those processes work on,
 * and are cut in their turn, from the first step of their recovery. Now and then the disk fills up or a sync fails.
 */
public final class Crashes {
    /** One process's use of a disk, and its memory of what it and those before it were promised. */
    public interface Life {
        /** Returns a process that starts from the promises made so far. Without power, those of async commits lapse. */
        Life successor(boolean powerLost);

        /** Opens the disk, and fails unless every promise was kept. */
        void recover(SimulatedDisk disk);

        /** Does one random thing. */
        void work(Random random);

        void close();

        /** Names what the process is doing. */
        String activity();
    }

    private static final int FIRST_LIFE_WORK = 30;
    private static final int GENERATIONS = 4;

    private final Map<String, Integer> cutsByActivity = new TreeMap<>();
    private final BooleanSupplier skipsSync;
    private int powerCuts;
    private int kills;

    public Crashes() {
        this(() -> false);
    }

    public Crashes(BooleanSupplier skipsSync) {
        this.skipsSync = skipsSync;
    }

    /** Goes through the seeds from the property {@code larch.seed} on, until the power has been cut so often. */
    public Crashes run(int cuts, LongFunction<Life> firstLife) {
        for (long seed = Long.getLong("larch.seed", 1); powerCuts < cuts; seed++) {
            SimulatedDisk disk = new SimulatedDisk();
            disk.skipSyncs(skipsSync);
            try {
                live(firstLife.apply(seed), disk, new Random(seed), 0);
            } catch (Broken e) {
                throw new AssertionError("With -Dlarch.seed=" + seed + ", " + e.getMessage(), e.getCause());
            }
        }
        return this;
    }

    /** Names the method that is asking for a sync, and its caller. */
    public static String placeOfSync() {
        Set<String> passingOn = Set.of(Volume.class.getName(), SimulatedDisk.class.getName());
        return StackWalker.getInstance()
                .walk(frames -> frames.dropWhile(frame -> !frame.getMethodName().equals("settle"))
                        .filter(frame -> !passingOn.contains(frame.getClassName()))
                        .map(frame -> frame.getFileName().replace("java", "") + frame.getMethodName())
                        .filter(method -> !method.equals("StoredFile.sync"))
                        .limit(2)
                        .collect(joining(" in ")));
    }

    public Map<String, Integer> cutsByActivity() {
        return cutsByActivity;
    }

    @Override
    public String toString() {
        return powerCuts + " power cuts " + cutsByActivity + " and " + kills + " kills";
    }

    private void live(Life life, SimulatedDisk disk, Random random, int generation) {
        // A failure is kept out of the process under test, whose own handlers would get at it.
        Broken[] broken = new Broken[1];
        disk.beforeEachStep(step -> {
            if (broken[0] == null
                    && (generation == 0 || (generation < GENERATIONS && random.nextInt(40 * generation) == 0))) {
                broken[0] = crash(life, disk, random, generation, step);
            }
        });
        try {
            life.recover(disk);
            int work = generation == 0 ? FIRST_LIFE_WORK : Math.max(0, random.nextInt(8) - 3);
            for (int i = 0; i < work && broken[0] == null; i++) {
                workDespiteFaults(life, disk, random);
            }
            life.close();
        } catch (RuntimeException | AssertionError e) {
            throw broken[0] != null ? broken[0] : new Broken("in " + life.activity() + ": " + e, e);
        }
        if (broken[0] == null && generation == 0) {
            broken[0] = crash(life, disk, random, generation, "the end");
        }
        if (broken[0] != null) {
            throw broken[0];
        }
    }

    private Broken crash(Life life, SimulatedDisk disk, Random random, int generation, String step) {
        String kind = "a power cut";
        try {
            powerCuts++;
            cutsByActivity.merge(life.activity(), 1, Integer::sum);
            live(life.successor(true), disk.afterPowerLoss(random), random, generation + 1);
            if (random.nextInt(4) == 0) {
                kind = "a kill";
                kills++;
                live(life.successor(false), disk.afterKill(), random, generation + 1);
            }
            return null;
        } catch (Broken e) {
            return new Broken(
                    "after " + kind + " in " + life.activity() + " before " + step + ", " + e.getMessage(),
                    e.getCause());
        }
    }

    private static void workDespiteFaults(Life life, SimulatedDisk disk, Random random) {
        int fault = random.nextInt(16);
        if (fault < 2) {
            disk.leaveRoomFor(random.nextInt(400));
        } else if (fault == 2) {
            disk.failSyncAfter(random.nextInt(3));
        }
        try {
            life.work(random);
        } catch (StorageException e) {
            boolean full = e instanceof DiskFullException;
            if (full ? fault >= 2 : fault != 2 || !e.getMessage().contains("reopen")) {
                throw e;
            }
            disk.mend();
            if (!full) {
                life.close();
                life.recover(disk);
            }
        }
        disk.mend();
    }

    private static final class Broken extends RuntimeException {
        Broken(String message, Throwable cause) {
            super(message, cause);
        }
    }
}
