package dev.larchdb.engine.internal.spill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.space.Keys;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The operators give what plain collections give, whatever the budget. */
class ScratchTest {
    private static final long MEGABYTE = 1 << 20;
    private static final Comparator<List<Object>> BY_KEY = Comparator.comparing(row -> (Long) row.get(0));

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(longs = {1 << 10, 64 << 10, 1 << 30})
    void sortsStablyUpToALimit(long budget) {
        Random random = new Random(budget);
        for (int round = 0; round < 40; round++) {
            List<List<Object>> rows = rows(random);
            long limit = round % 2 == 0 ? Long.MAX_VALUE : random.nextInt(1 << random.nextInt(11));
            try (Scratch scratch = scratch(budget)) {
                Sorter<List<Object>> sorter = scratch.sorter(ValueForm.LIST, BY_KEY, limit);
                rows.forEach(sorter::add);

                assertThat(all(sorter.sorted()))
                        .isEqualTo(rows.stream().sorted(BY_KEY).limit(limit).toList());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1 << 10, 64 << 10, 1 << 30})
    void keepsTheFirstOfEachKeyInTheOrderOfTheInput(long budget) {
        Random random = new Random(budget);
        for (int round = 0; round < 20; round++) {
            List<List<Object>> rows = rows(random);
            Set<Object> seen = new HashSet<>();
            try (Scratch scratch = scratch(budget)) {
                assertThat(all(scratch.distinct(Feed.of(rows), ValueForm.LIST, row -> row, ValueForm.LIST, BY_KEY)))
                        .isEqualTo(rows.stream()
                                .filter(row -> seen.add(row.get(0)))
                                .toList());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1 << 10, 64 << 10, 1 << 30})
    void mergesTheStatesOfAGroupInTheOrderOfTheInput(long budget) {
        Random random = new Random(budget);
        for (int round = 0; round < 20; round++) {
            Map<List<Object>, List<Object>> expected = new TreeMap<>(BY_KEY);
            try (Scratch scratch = scratch(budget)) {
                Grouping<List<Object>, List<Object>> groups = scratch.grouping(
                        ValueForm.LIST,
                        row -> Objects.hashCode(row.get(0)),
                        BY_KEY,
                        ValueForm.LIST,
                        ArrayList::new,
                        (a, b) -> {
                            a.addAll(b);
                            return a;
                        });
                for (List<Object> row : rows(random)) {
                    groups.stateOf(row).add(row.get(1));
                    expected.computeIfAbsent(row, key -> new ArrayList<>()).add(row.get(1));
                }

                assertThat(all(groups.groups().map(Object::toString)))
                        .isEqualTo(expected.entrySet().stream()
                                .map(Object::toString)
                                .toList());
            }
        }
    }

    @Test
    void aSpoolGivesBackEveryKindOfValueAsOftenAsItIsAsked() {
        ZonedDateTime time = ZonedDateTime.of(2026, 10, 25, 2, 30, 0, 7, ZoneId.of("Europe/Oslo"))
                .withLaterOffsetAtOverlap();
        Object[] values = {
            null,
            true,
            (byte) -1,
            (short) 300,
            7,
            Long.MIN_VALUE,
            0.1f,
            Float.NaN,
            -0.0,
            BigInteger.TEN.pow(40),
            new BigDecimal("1.500"),
            new BigDecimal("0E+3"),
            "a\0\ud800".repeat(500),
            new byte[] {0, 1, -1},
            new UUID(-1, 2),
            Instant.MIN,
            time,
            time.toLocalDate(),
            time.toLocalTime(),
            time.toLocalDateTime(),
            time.toOffsetDateTime(),
            time.toOffsetDateTime().toOffsetTime(),
            Duration.ofNanos(-1),
            Arrays.asList(1, null),
            Set.of("x"),
            Map.of("k", List.of(2L)),
            new Object[] {3}
        };
        try (Scratch scratch = scratch(1 << 10)) {
            Spool<Object[]> spool = scratch.spool(ValueForm.ARRAY);
            spool.add(values);
            spool.add(values);
            spool.add(new Object[0]);

            assertThat(scratch.spilledBytes()).isPositive();
            assertThat(all(spool.read())).containsExactly(values, values, new Object[0]);
            assertThat(all(spool.read())).hasSize(3);
        }
    }

    @Test
    void queriesShareOneBudgetAndEachLeavesRoomForTheNext() {
        QueryMemory memory = new QueryMemory(MEGABYTE, List.of(directory), false);
        List<Scratch> running = new ArrayList<>();
        List<Long> shares = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            running.add(new Scratch(memory, action -> {}));
            shares.add(exhaust(running.get(i)) - memory.allowance());
        }

        assertThat(shares).startsWith(MEGABYTE / 2, MEGABYTE / 4, MEGABYTE / 8);
        assertThat(shares.stream().mapToLong(Long::longValue).sum()).isLessThanOrEqualTo(MEGABYTE);
        running.forEach(Scratch::close);
        assertThat(exhaust(new Scratch(memory, action -> {}))).isGreaterThan(MEGABYTE / 2);
    }

    @Test
    void theEndOfASnapshotFreesTheMemoryAndTheFilesOfItsQueries() {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory().queryMemory(MEGABYTE))) {
            Scratch left;
            Spool<Object> spool;
            try (Snapshot snapshot = db.snapshot()) {
                left = Keys.of(snapshot).scratch();
                spool = left.spool(ValueForm.VALUE);
                spool.add(new byte[(int) MEGABYTE]);
                exhaust(left);
            }

            long share = db.read(snapshot -> exhaust(Keys.of(snapshot).scratch()));
            assertThat(share).isGreaterThan(MEGABYTE / 2);
            assertThatThrownBy(() -> spool.read().next()).hasMessageContaining("has ended");
            assertThat(left.spilledBytes()).isPositive();
        }
    }

    @Test
    void theMemoryOfAQueryThatWasDroppedReturns() throws InterruptedException {
        QueryMemory memory = new QueryMemory(MEGABYTE, List.of(directory), false);
        exhaust(new Scratch(memory, action -> {}));

        long share = 0;
        for (int attempt = 0; attempt < 200 && share <= MEGABYTE / 2; attempt++) {
            System.gc();
            Thread.sleep(20);
            try (Scratch next = new Scratch(memory, action -> {})) {
                share = exhaust(next);
            }
        }
        assertThat(share).isGreaterThan(MEGABYTE / 2);
    }

    @Test
    void anEarlierInterruptDisturbsNoSpillAndIsKept() {
        try (Scratch scratch = scratch(1 << 10)) {
            Spool<Object> spool = scratch.spool(ValueForm.VALUE);
            Thread.currentThread().interrupt();
            spool.add("x".repeat(5000));

            assertThat(spool.read().next()).isEqualTo("x".repeat(5000));
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void spillsToTheFirstDirectoryThatWorksOrSaysWhatToSet() throws IOException {
        Path unusable = Files.createFile(directory.resolve("a file"));
        try (Scratch second = new Scratch(new QueryMemory(1 << 10, List.of(unusable, directory), false), action -> {});
                Scratch none = new Scratch(new QueryMemory(1 << 10, List.of(unusable), false), action -> {})) {
            second.spool(ValueForm.VALUE).add(new byte[5000]);

            assertThat(second.spilledBytes()).isGreaterThan(5000);
            assertThatThrownBy(() -> none.spool(ValueForm.VALUE).add(new byte[5000]))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContainingAll("a file", "larch.queries.scratch-directory");
        }
    }

    private Scratch scratch(long budget) {
        return new Scratch(new QueryMemory(budget, List.of(directory), false), action -> {});
    }

    private static long exhaust(Scratch scratch) {
        Reservation reservation = scratch.reservation();
        long bytes = 0;
        while (reservation.grow(64)) {
            bytes += 64;
        }
        return bytes;
    }

    private static List<List<Object>> rows(Random random) {
        int keys = 1 << random.nextInt(12);
        List<List<Object>> rows = new ArrayList<>();
        for (int i = random.nextInt(1 << random.nextInt(11)); i > 0; i--) {
            rows.add(List.of((long) random.nextInt(keys), i, "x".repeat(random.nextInt(1 << random.nextInt(9)))));
        }
        return rows;
    }

    private static <T> List<T> all(Feed<T> feed) {
        List<T> all = new ArrayList<>();
        feed.drain(all::add);
        return all;
    }
}
