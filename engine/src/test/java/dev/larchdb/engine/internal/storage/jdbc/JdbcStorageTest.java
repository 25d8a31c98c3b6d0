package dev.larchdb.engine.internal.storage.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.StorageContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JdbcStorageTest extends StorageContract {
    private final Postgres postgres = new Postgres();

    @Override
    protected Storage open() {
        return JdbcStorage.open(postgres.settings(), false);
    }

    @Test
    void aChangedOrMissingRowIsReportedWithItsTableAndKey() {
        storage.append(commits(1, 3), true);
        storage.putPage(7, page(7));
        storage.publish(bytes(1, 10));
        postgres.sql("DELETE FROM {}commits WHERE number = 2");
        postgres.sql("UPDATE {}pages SET body = body || 'x'");
        List<String> problems = new ArrayList<>();
        storage.verify(problems::add);
        assertThat(problems).hasSize(2);
        assertThat(problems.get(0)).contains("page 7 in the table " + postgres.prefix() + "pages");
        assertThat(problems.get(1)).contains("commit 2 in the table " + postgres.prefix() + "commits");

        postgres.sql("UPDATE {}commits SET body = body || 'x'");
        postgres.sql("UPDATE {}checkpoints SET body = body || 'x'");
        assertThatThrownBy(() -> storage.read(1, 100)).isInstanceOf(DamagedDatabaseException.class);
        assertThatThrownBy(() -> storage.getPage(7)).isInstanceOf(DamagedDatabaseException.class);
        assertThatThrownBy(storage::checkpoint).isInstanceOf(DamagedDatabaseException.class);
    }

    @Test
    void anInstanceWhoseLeaseWasEndedCannotPublish() {
        postgres.sql("DELETE FROM {}instances");
        assertThatThrownBy(() -> storage.publish(bytes(1, 10))).hasMessageContaining("lease");
        assertThat(storage.checkpoint()).isNull();
    }

    @Test
    void aNewerFormatIsRefusedUntouched() {
        postgres.sql("UPDATE {}state SET format = 3");
        assertThatThrownBy(this::open).isInstanceOf(UnsupportedFormatException.class);
        assertThat(postgres.sql("SELECT instances FROM {}state")).isEqualTo(1);
    }

    @Test
    void aTurnKeepsOthersFromAppendingAndEndsWithItsHoldersAppend() {
        try (JdbcStorage holder = JdbcStorage.open(postgres.settings(), false)) {
            long next = 1;
            assertThat(holder.log().turn().take(Duration.ofMinutes(1))).isTrue();
            assertThat(storage.append(commits(next, next), true)).isFalse();
            assertThat(holder.append(commits(next, next + 1), true)).isTrue();
            assertThat(postgres.sql("SELECT holder FROM {}turns WHERE task = 'COMMIT'"))
                    .isZero();
            assertThat(storage.append(commits(next + 2, next + 2), true)).isTrue();
        }
    }

    @Test
    void tablesThatAreBeingFilledCannotBeOpenedAndGoIfThatFails() {
        Postgres target = new Postgres();
        assertThatThrownBy(() -> JdbcStorage.fill(target.settings(), half -> {
                    half.append(commits(1, 2), true);
                    return JdbcStorage.open(target.settings(), false).lastCommit();
                }))
                .hasMessageContaining("is being copied");
        assertThat(target.tables()).isZero();
    }
}
