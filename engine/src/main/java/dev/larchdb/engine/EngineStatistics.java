package dev.larchdb.engine;

import dev.larchdb.engine.internal.replica.Replica;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.Pin;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

record EngineStatistics(
        long latestCommit,
        long commits,
        long conflicts,
        long lockWaits,
        long lockWaitNanos,
        long commitNanos,
        long syncs,
        long syncNanos,
        long cacheHits,
        long cacheMisses,
        long cacheBytes,
        long keys,
        long logBytes,
        long pageBytes,
        int openSnapshots,
        Duration oldestSnapshotAge,
        Optional<RuntimeException> trouble,
        Optional<ReplicaStatus> replica)
        implements Statistics {

    static Statistics of(Engine engine) {
        DatabaseState head = engine.head.get();
        Meters meters = engine.meters;
        List<Pin> pins = engine.pins.open();
        return new EngineStatistics(
                head.number(),
                meters.commits.sum(),
                meters.conflicts.sum(),
                meters.lockWaits.sum(),
                meters.lockWaitNanos.sum(),
                meters.commitNanos.sum(),
                meters.syncs.sum(),
                meters.syncNanos.sum(),
                engine.store.cache().hits(),
                engine.store.cache().misses(),
                engine.store.cache().bytes(),
                head.tree().count(),
                engine.store.storage().logBytes(),
                engine.store.storage().pageBytes(),
                pins.size(),
                pins.stream().map(Pin::age).max(Duration::compareTo).orElse(Duration.ZERO),
                Optional.ofNullable(engine.troubles.first()),
                Optional.ofNullable(engine.replica).map(Lag::of));
    }

    private record Lag(OptionalLong commit, Duration lag, Optional<RuntimeException> failure) implements ReplicaStatus {
        static ReplicaStatus of(Replica replica) {
            Replica.Figures now = replica.figures();
            return new Lag(
                    now.commit() < 0 ? OptionalLong.empty() : OptionalLong.of(now.commit()),
                    now.lag(),
                    Optional.ofNullable(now.failure()));
        }
    }
}
