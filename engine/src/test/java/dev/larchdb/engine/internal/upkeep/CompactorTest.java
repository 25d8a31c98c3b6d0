package dev.larchdb.engine.internal.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.internal.state.BareStore;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import org.junit.jupiter.api.Test;

/** The compactor with just the checkpointer below it. */
class CompactorTest {
    private final BareStore bare = new BareStore(new MemoryStorage());
    private final Compactor compactor = new Compactor(
            bare.store,
            bare.head,
            bare.history,
            bare.commitLock,
            bare.lastCheckpoint,
            bare.sole,
            CheckpointerTest.checkpointerOf(bare));

    @Test
    void pagesAreFreedOnceTheLastPinOnThemHasClosed() {
        bare.commit(true, 0, 20_000);
        compactor.compact(true);
        long full = bare.storage.pageBytes();
        Pin reader = bare.pins.pinHead();
        bare.commit(false, 100, 20_000);
        compactor.compact(true);
        assertThat(bare.storage.pageBytes()).isGreaterThanOrEqualTo(full);
        reader.close();
        compactor.compact(true);
        assertThat(bare.storage.pageBytes()).isLessThan(full / 10);
        assertThat(new BareStore(bare.storage).scan()).isEqualTo(100);
    }
}
