package dev.larchdb.bench.items;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.List;

final class LarchItems implements ItemStore<Item> {
    private final LarchDatabase db;

    LarchItems(Path directory) {
        db = LarchDatabase.open(LarchOptions.at(directory).durability(Durability.ASYNC));
    }

    @Override
    public Item key(Item item) {
        return item;
    }

    @Override
    public void insert(List<Item> keys, boolean ascending) {
        db.write(tx -> keys.forEach(tx::insert));
    }

    @Override
    public void delete(List<Item> keys) {
        db.write(tx -> keys.forEach(tx::delete));
    }

    @Override
    public long count() {
        return db.read(snapshot -> snapshot.count(Item.of()));
    }

    @Override
    public boolean contains(Item key) {
        try (Snapshot snapshot = db.snapshot()) {
            return snapshot.contains(key);
        }
    }

    @Override
    public long readUnder(Item prefix) {
        try (Snapshot snapshot = db.snapshot()) {
            return snapshot.scan(prefix).mapToLong(Item::byteLength).sum();
        }
    }

    @Override
    public long readFrom(Item from, int count) {
        try (Snapshot snapshot = db.snapshot()) {
            return snapshot.scan(from, Item.of())
                    .limit(count)
                    .mapToLong(Item::byteLength)
                    .sum();
        }
    }

    @Override
    public void close() {
        db.close();
    }
}
