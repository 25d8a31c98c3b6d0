package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.EntityClass;
import dev.larchdb.engine.item.Item;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** 2.5 million items, eight to an entity. The peers store their bytes as keys with empty values. */
public final class Items {
    static final int PER_ENTITY = 8;
    static final int PER_TRANSACTION = 10_000;

    private Items() {}

    public static int count() {
        return Scale.of(2_500_000);
    }

    static int entities() {
        return count() / PER_ENTITY;
    }

    static Item entity(long id) {
        return Item.of(new EntityClass(1), id);
    }

    /** Returns the item of a rank. */
    static Item at(int rank) {
        long noise = new SplittableRandom(rank).nextLong() >>> 24;
        Object value = rank % 2 == 0 ? (Object) (noise >>> 16) : "value " + Long.toString(noise, 36);
        return entity(rank / PER_ENTITY).append(new Attribute(rank % PER_ENTITY), value);
    }

    static int[] ordered() {
        return IntStream.range(0, count()).toArray();
    }

    static int[] shuffled() {
        int[] ranks = ordered();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = ranks.length - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            int rank = ranks[i];
            ranks[i] = ranks[other];
            ranks[other] = rank;
        }
        return ranks;
    }
}
