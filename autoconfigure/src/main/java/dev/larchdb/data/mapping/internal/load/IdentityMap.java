package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The entities of one session, by hierarchy and id. Unlike a map, it makes no object for a key or an entry. */
final class IdentityMap {
    private @Nullable Hydration[] table = new Hydration[8];
    private int size;

    @Nullable
    Hydration get(EntityModel<?> model, Object id) {
        return table[place(model.root, id)];
    }

    void put(Hydration hydration) {
        makeRoom(1);
        int at = place(hydration.model.root, hydration.id);
        size += table[at] == null ? 1 : 0;
        table[at] = hydration;
    }

    /** Takes time in proportion to the whole map, so it is for failed loads only. */
    void removeAll(List<Hydration> failed) {
        Set<Hydration> gone = new HashSet<>(failed);
        @Nullable Hydration[] old = table;
        table = new Hydration[old.length];
        size = 0;
        for (Hydration each : old) {
            if (each != null && !gone.contains(each)) {
                put(each);
            }
        }
    }

    void makeRoom(int more) {
        if (2 * (size + more) > table.length) {
            @Nullable Hydration[] old = table;
            table = new Hydration[4 * Integer.highestOneBit(size + more)];
            for (Hydration each : old) {
                if (each != null) {
                    table[place(each.model.root, each.id)] = each;
                }
            }
        }
    }

    /** Returns where the entity is, or else the free place where it belongs. */
    private int place(EntityModel<?> root, Object id) {
        int mask = table.length - 1;
        int hash = (31 * id.hashCode() + root.hierarchyHash) * 0x9E3779B9;
        int at = hash >>> Integer.numberOfLeadingZeros(mask);
        for (Hydration other = table[at]; other != null; other = table[at]) {
            if (other.model.root == root && id.equals(other.id)) {
                break;
            }
            at = (at + 1) & mask;
        }
        return at;
    }
}
