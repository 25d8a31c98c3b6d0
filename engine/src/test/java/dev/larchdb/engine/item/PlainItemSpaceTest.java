package dev.larchdb.engine.item;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import java.util.List;

class PlainItemSpaceTest extends ItemSpaceContract {
    @Override
    protected ItemSpace reading(Snapshot snapshot) {
        return snapshot;
    }

    @Override
    protected MutableItemSpace writing(Transaction tx) {
        return tx;
    }

    @Override
    protected List<Object> longComponents() {
        return List.of("x".repeat(680), "x".repeat(679), new byte[] {-1, -1}, new byte[] {0});
    }
}
