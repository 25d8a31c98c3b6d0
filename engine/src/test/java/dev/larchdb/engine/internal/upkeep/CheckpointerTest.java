package dev.larchdb.engine.internal.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.internal.state.BareStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The checkpointer alone, on a head that no committer moves. */
class CheckpointerTest {
    private final BareStore bare = new BareStore(new MemoryStorage());
    private final Checkpointer checkpointer = checkpointerOf(bare);

    static Checkpointer checkpointerOf(BareStore bare) {
        DiskReserve reserve = new DiskReserve(bare.store, bare.head, bare.lastCheckpoint);
        return new Checkpointer(
                bare.store, bare.head, bare.pins, bare.history, bare.lastCheckpoint, bare.sole, reserve);
    }

    @Test
    void aCheckpointTakesThePlaceOfTheLog() {
        bare.commit(true, 0, 5000);
        checkpointer.checkpoint(false);
        assertThat(bare.storage.read(1, 1)).isEmpty();
        assertThat(bare.store.cache().unwrittenBytes()).isZero();
        assertThat(new BareStore(bare.storage).scan()).isEqualTo(5000);
    }

    @Test
    void aLogThatIsHeldIsPrunedOnlyByTheNextCheckpoint() {
        bare.commit(true, 0, 10);
        List<LogRecord> held = bare.lastCheckpoint.holdingLog(() -> {
            checkpointer.checkpoint(false);
            return bare.storage.read(1, 1);
        });
        assertThat(held).hasSize(1);
        checkpointer.checkpoint(false);
        assertThat(bare.storage.read(1, 1)).isEmpty();
    }
}
