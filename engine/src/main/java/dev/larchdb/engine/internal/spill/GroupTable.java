package dev.larchdb.engine.internal.spill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The groups that are in memory: a hash table whose entries stay in the order of their arrival. */
final class GroupTable<K, S> {
    /** A search that passes this many entries has met keys that were chosen to collide. */
    private static final int LONG_SEARCH = 256;

    static final class Group<K, S> {
        final K key;
        final S state;

        /** What the state weighed after its last use, or zero until its first has ended. */
        long weight;

        Group(K key, S state) {
            this.key = key;
            this.state = state;
        }
    }

    private final Comparator<? super K> order;
    private final List<Group<K, S>> groups = new ArrayList<>();

    /** For each place zero, or a hash in the high half and one more than its group's index in the low. */
    private long[] places = new long[16];

    private boolean crowded;

    GroupTable(Comparator<? super K> order) {
        this.order = order;
    }

    @Nullable
    Group<K, S> find(K key, int hash) {
        int mask = places.length - 1;
        for (int at = home(hash), passed = 0; places[at] != 0; at = (at + 1) & mask) {
            if ((int) (places[at] >> 32) == hash) {
                Group<K, S> group = groups.get((int) places[at] - 1);
                if (order.compare(group.key, key) == 0) {
                    return group;
                }
            }
            if (++passed == LONG_SEARCH) {
                crowded = true;
            }
        }
        return null;
    }

    void add(Group<K, S> group, int hash) {
        groups.add(group);
        if (groups.size() > places.length / 2) {
            long[] fewer = places;
            places = new long[2 * fewer.length];
            for (long place : fewer) {
                if (place != 0) {
                    put(place);
                }
            }
        }
        put((long) hash << 32 | groups.size());
    }

    /** Tells whether searches have become so long that sorting is the better way. */
    boolean isCrowded() {
        return crowded;
    }

    /** Returns the groups in the order of their arrival. If the caller reorders them, they can no longer be found. */
    List<Group<K, S>> groups() {
        return groups;
    }

    private void put(long place) {
        int at = home((int) (place >> 32));
        while (places[at] != 0) {
            at = (at + 1) & (places.length - 1);
        }
        places[at] = place;
    }

    private int home(int hash) {
        return (int) ((hash * 0x9E3779B97F4A7C15L) >>> (Long.numberOfLeadingZeros(places.length) + 1));
    }
}
