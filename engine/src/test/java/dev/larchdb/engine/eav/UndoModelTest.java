package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.UndoRefusedException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Undoes and restores at random. {@code -Dlarch.undo.rounds} makes each run longer. */
class UndoModelTest extends EntityFixture {

    private static final int ROUNDS = Integer.getInteger("larch.undo.rounds", 150);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void undoingTheLastCommitsOneByOneGivesBackEachStateBeforeThem(long seed) {
        Random random = new Random(seed);
        RandomShop shop = new RandomShop(db, random);
        for (int round = 0; round < ROUNDS; round++) {
            shop.commit();
            Deque<Object> states = new ArrayDeque<>();
            for (int commits = 1 + random.nextInt(3); commits > 0; commits--) {
                states.push(contents());
                shop.commit();
            }
            for (long commit = lastCommit(); !states.isEmpty(); commit--) {
                Object wanted = states.pop();
                // A commit may have changed nothing but a version.
                if (!wanted.equals(contents())) {
                    Undo.ofCommit(db, commit).apply();
                }
                assertThat(contents()).isEqualTo(wanted);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {4, 5, 6})
    void anyUndoOrRestoreDoesWhatItsPreviewShowsOrNamesLaterCommitsAndAlwaysVerifies(long seed) {
        Random random = new Random(seed);
        RandomShop shop = new RandomShop(db, random);
        int done = 0;
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            IntStream.range(0, 3).forEach(unused -> shop.commit());
            Undo undo;
            try {
                undo = random.nextBoolean()
                        ? Undo.ofCommit(db, Math.max(2, lastCommit() - random.nextInt(15)))
                        : Undo.ofDeletion(db, shop.root(), shop.id());
            } catch (UndoRefusedException | NoSuchEntityException notDeleted) {
                continue;
            }
            Object before = contents();
            try (Undo.Preview preview = undo.preview()) {
                if (preview.obstacles().isEmpty()) {
                    undo.apply();
                    done++;
                } else {
                    assertThatThrownBy(undo::apply).isInstanceOf(UndoRefusedException.class);
                    assertThat(preview.obstacles())
                            .allMatch(obstacle ->
                                    obstacle.contains("(commit") || obstacle.startsWith("It changed no data"));
                    assertThat(contents()).isEqualTo(before);
                    refused++;
                }
                assertThat(contents()).isEqualTo(RandomShop.contents(preview.result()));
            }
            assertThat(db.verify()).as("%s", undo).isEmpty();
        }
        assertThat(done).isGreaterThan(ROUNDS / 10);
        assertThat(refused).isGreaterThan(ROUNDS / 20);
    }

    @ParameterizedTest
    @ValueSource(longs = {7, 8})
    void restoringWhatWasJustDeletedGivesBackTheState(long seed) {
        RandomShop shop = new RandomShop(db, new Random(seed));
        int restored = 0;
        for (int round = 0; round < ROUNDS; round++) {
            IntStream.range(0, 2).forEach(unused -> shop.commit());
            Object before = contents();
            String type = shop.root();
            long id = shop.id();
            try {
                if (db.writeAndGet(tx -> Entities.of(tx).delete(type, id))) {
                    Undo.ofDeletion(db, type, id).apply();
                    restored++;
                }
            } catch (BrokenLinkException stillNeeded) {
                // Then nothing was deleted.
            }
            assertThat(contents()).isEqualTo(before);
        }
        assertThat(restored).isGreaterThan(ROUNDS / 5);
    }

    private Object contents() {
        return db.read(RandomShop::contents);
    }
}
