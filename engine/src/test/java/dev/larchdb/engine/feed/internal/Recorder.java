package dev.larchdb.engine.feed.internal;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;

/** Wants the commits that add an item under "event", and notes their numbers. */
public final class Recorder implements Receiver {

    public final List<Long> received = new ArrayList<>();
    public final List<Long> gaps = new ArrayList<>();
    public BiConsumer<Commit, Transaction> reaction = (commit, transaction) -> {};
    private Transaction current;

    public static long event(LarchDatabase db) {
        try (Transaction tx = db.begin()) {
            tx.insert(Item.of("event", UUID.randomUUID()));
            return tx.commit();
        }
    }

    /** Lets subscriptions take turns until none has anything left to read. */
    public static void drain(Subscription... subscriptions) {
        for (int round = 0; round < 12; round++) {
            Arrays.stream(subscriptions).forEach(subscription -> subscription.advance(Duration.ZERO));
        }
    }

    @Override
    public boolean wants(Commit commit) {
        return commit.changes()
                .items()
                .anyMatch(change -> "event".equals(change.item().get(0)));
    }

    @Override
    public void receive(Commit commit) {
        received.add(commit.number());
        reaction.accept(commit, current);
    }

    @Override
    public void missed(long resumeAfter) {
        gaps.add(resumeAfter);
    }

    @Override
    public void transact(Transaction transaction, Runnable work) {
        current = transaction;
        work.run();
        transaction.commit();
    }
}
