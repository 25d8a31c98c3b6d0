package dev.larchdb.engine.jpql.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.error.DuplicateValueException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Update and delete statements. */
class ChangesTest {
    private final LarchDatabase database = Store.open(30, LarchOptions.inMemory());

    @AfterEach
    void verifyAndClose() {
        try (database) {
            assertThat(database.verify()).isEmpty();
        }
    }

    @Test
    void anUpdateComputesEveryValueFromTheStateBeforeIt() {
        assertThat(
                        modify(
                                "update Track t set t.seconds = t.plays, t.plays = t.seconds + (select max(u.seconds) from Track u) where t.id < 3"))
                .isEqualTo(2);

        assertThat(select("select seconds, plays, version from Track where id < 4"))
                .containsExactly(List.of(7, 31, 1L), List.of(14, 32, 1L), List.of(3, 21, 0L));
        assertThat(select("from Track where seconds = 7")).containsExactly(1L, 7L);
    }

    @Test
    void anUpdateSetsLinksAndPartsAndRoundsAsSqlDoes() {
        modify(
                "update Track set album = ?1, studio.city = 'Oslo', seconds = seconds * 1.5 where album.title = 'Album 3' or id = 1",
                2);

        assertThat(
                        select(
                                "select t.id, t.seconds from Album a join a.tracks t where a.id = 2 and t.studio.city = 'Oslo'"))
                .containsExactly(List.of(1L, 2), List.of(30L, 45));
    }

    @Test
    void aVersionCanBeRaisedButNotSet() {
        modify("update Track t set t.version = t.version + 1 where t.id = 1");

        assertThat(select("select version(t) from Track t where id(t) = 1")).containsExactly(1L);
        assertThatThrownBy(() -> modify("update Track t set t.version = 0"))
                .hasMessageContaining("A version rises by itself");
    }

    @Test
    void aStatementThatFailsChangesNothing() {
        database.write(tx -> {
            assertThatThrownBy(() -> Store.modify(tx, "update Track set name = left(name, 7)"))
                    .isInstanceOf(DuplicateValueException.class);
            assertThatThrownBy(() -> Store.modify(tx, "update Track set plays = 100 / (20 - id)"))
                    .hasMessageContaining("divides by zero");
        });

        assertThat(select("select max(version) from Track")).containsExactly(0L);
    }

    @Test
    void aDeleteUnlinksWhatItRemoves() {
        assertThat(modify("delete from Track t where t.album.title = 'Album 0'"))
                .isEqualTo(9);

        assertThat(select("select size(p.tracks) from Playlist p")).containsExactly(21);
        assertThat(select("from Album a where a.tracks is empty")).containsExactly(0L);
    }

    private long modify(String text, Object... arguments) {
        return database.writeAndGet(tx -> Store.modify(tx, text, arguments));
    }

    private List<Object> select(String text) {
        return database.read(snapshot -> Store.select(snapshot, text));
    }
}
