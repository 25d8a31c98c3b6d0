package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import jakarta.persistence.CascadeType;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;

/** How the hierarchies of a persistence unit bear on each other, so that a flush can leave out those which do not matter. */
public final class Reach {
    private final BitSet[] affecting;
    private final BitSet[] leading;

    Reach(List<EntityMapping> all, int hierarchies, ToIntFunction<Class<?>> numbers) {
        this.affecting = new BitSet[hierarchies];
        this.leading = new BitSet[hierarchies];
        for (int i = 0; i < hierarchies; i++) {
            affecting[i] = new BitSet();
            leading[i] = new BitSet();
            affecting[i].set(i);
            leading[i].set(i);
        }
        for (EntityMapping from : all) {
            for (LinkProperty link : from.model.links) {
                int to = numbers.applyAsInt(link.target().type());
                ToManySlot many = from.collection(link);
                leading[to].set(from.hierarchy);
                boolean cascades =
                        from.cascades.contains(CascadeType.PERSIST) || from.cascades.contains(CascadeType.REMOVE);
                if (many != null
                        ? many.isTracked() || many.cascades(CascadeType.PERSIST) || many.cascades(CascadeType.REMOVE)
                        : cascades) {
                    affecting[to].set(from.hierarchy);
                }
            }
        }
        for (int through = 0; through < hierarchies; through++) {
            for (BitSet each : affecting) {
                if (each.get(through)) {
                    each.or(affecting[through]);
                }
            }
        }
    }

    /** Returns some hierarchies, with those whose entities can change them through a cascade or a collection. */
    public BitSet affecting(BitSet hierarchies) {
        BitSet all = new BitSet();
        for (int i = hierarchies.nextSetBit(0); i >= 0; i = hierarchies.nextSetBit(i + 1)) {
            all.or(affecting[i]);
        }
        return all;
    }

    /** Returns a hierarchy, with those that have an association to it. The caller must not change the set. */
    public BitSet leadingTo(int hierarchy) {
        return leading[hierarchy];
    }
}
