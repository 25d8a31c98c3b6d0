package dev.larchdb.data.mapping.internal;

import org.jspecify.annotations.Nullable;

/** The entities of one load, by hierarchy and id. Unlike a map, it makes no object for a key or an entry. */
final class Met {
    private @Nullable Loading[] table = new Loading[8];
    private int size;

    @Nullable
    Loading get(EntityModel<?> model, Object id) {
        return table[place(model.root, id)];
    }

    void put(Loading loading) {
        makeRoom(1);
        int at = place(loading.model.root, loading.id);
        size += table[at] == null ? 1 : 0;
        table[at] = loading;
    }

    void makeRoom(int more) {
        if (2 * (size + more) > table.length) {
            @Nullable Loading[] old = table;
            table = new Loading[4 * Integer.highestOneBit(size + more)];
            for (Loading each : old) {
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
        for (Loading other = table[at]; other != null; other = table[at]) {
            if (other.model.root == root && id.equals(other.id)) {
                break;
            }
            at = (at + 1) & mask;
        }
        return at;
    }
}
