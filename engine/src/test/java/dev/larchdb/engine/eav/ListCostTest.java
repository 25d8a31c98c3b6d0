package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An edit of a list logs about what it changes. An entry has two keys, and a member two more. */
class ListCostTest extends EntityFixture {
    private static final int LENGTH = 3000;
    private static final long SPARE = LENGTH;

    private final List<Long> list = new ArrayList<>();

    private void start(int length, int distinct) {
        define(EntityDefinition.of("Track"), EntityDefinition.of("Playlist").with("tracks", Link.toList("Track")));
        write(entities -> {
            LongStream.rangeClosed(0, SPARE).forEach(id -> entities.insert("Track", Map.of("id", id)));
            entities.insert("Playlist", Map.of("id", 1L));
        });
        keysLogged(all -> LongStream.range(0, length).forEach(i -> all.add(i % distinct)));
    }

    private long keysLogged(Consumer<List<Long>> edit) {
        long before = lastCommit();
        edit.accept(list);
        write(entities -> entities.setLinks("Playlist", 1L, "tracks", list));
        assertThat(links("Playlist", 1L, "tracks")).isEqualTo(list);
        return keysChanged(db, before);
    }

    @ParameterizedTest
    @ValueSource(ints = {LENGTH, 7})
    void anInsertASwapAMoveOrARemovalLogsOnlyItsEntries(int distinctTargets) {
        start(LENGTH, distinctTargets);

        assertThat(keysLogged(all -> all.add(0, SPARE))).isEqualTo(4);
        assertThat(keysLogged(all -> all.add(LENGTH / 2, 3L))).isEqualTo(2);
        assertThat(keysLogged(all -> Collections.swap(all, 2, LENGTH - 5))).isBetween(4L, 8L);
        assertThat(keysLogged(all -> Collections.swap(all, 1000, 1001))).isEqualTo(4);
        assertThat(keysLogged(all -> Collections.rotate(all, 1))).isEqualTo(4);
        assertThat(keysLogged(all -> all.add(2000, all.remove(10)))).isEqualTo(4);
        assertThat(keysLogged(all -> all.remove(SPARE))).isEqualTo(4);
        assertThat(keysLogged(all -> {
                    all.add(5, 1L);
                    all.add(LENGTH - 5, 2L);
                }))
                .isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void insertsAtOnePlaceMoveFewOthersOnAverage(int drift) {
        start(1000, 1000);
        int inserts = 400;
        long keys = 0;
        for (int i = 0; i < inserts; i++) {
            int index = 500 + drift * i;
            long target = 1000L + i;
            keys += keysLogged(all -> all.add(index, target));
        }
        assertThat(keys / inserts).isLessThan(50);
    }

    @Test
    void anAppendComesLastWhereverTheOthersWerePut() {
        start(3, 3);
        keysLogged(all -> all.addAll(0, List.of(10L, 11L)));
        keysLogged(all -> all.subList(2, 5).clear());
        write(entities -> entities.link("Playlist", 1L, "tracks", 12L));

        assertThat(links("Playlist", 1L, "tracks")).containsExactly(10L, 11L, 12L);
    }

    @Test
    void randomEditsLeaveTheListThatWasAskedFor() {
        start(20, 20);
        Random random = new Random(Long.getLong("larch.seed", 1));
        for (int round = 0; round < 600; round++) {
            keysLogged(all -> {
                for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                    edit(all, random);
                }
            });
        }
    }

    private static void edit(List<Long> all, Random random) {
        // Most edits meet near one place, so that its gaps are used up.
        int from =
                Math.min(all.size(), random.nextInt(3) > 0 ? 30 + random.nextInt(2) : random.nextInt(all.size() + 1));
        List<Long> stretch = all.subList(from, Math.min(all.size(), from + random.nextInt(6)));
        switch (random.nextInt(all.size() > 300 ? 6 : 20)) {
            case 0 -> Collections.shuffle(stretch, random);
            case 1 -> Collections.rotate(all, random.nextInt(3) - 1);
            case 2, 3 -> stretch.clear();
            default ->
                all.addAll(
                        from, random.longs(1 + random.nextInt(3), 0, 40).boxed().toList());
        }
    }
}
