package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.internal.space.Ranges;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Brings back one deleted entity as the commit that deleted it found it. With it come the entities of that commit that could
 * not stay without it, and the links to all of them.
 *
 * <p>A link whose other end is gone is left out, as a delete would have removed it anyway. One whose place a later commit has
 * given to another is an obstacle.
 */
final class EntityRestore {

    private final Revival revival;
    private final Side before;
    private final Side after;
    private final Side present;
    private final Findings findings;
    private final Map<ByteBuffer, EncodedRow> group = new LinkedHashMap<>();

    /** The lists that have got members back, which the present no longer shows as they are. */
    private final Map<ByteBuffer, List<byte[]>> lists = new HashMap<>();

    EntityRestore(Revival revival, Side after) {
        this.revival = revival;
        this.before = revival.past;
        this.after = after;
        this.present = revival.present;
        this.findings = revival.findings;
    }

    void run(StoredType type, byte[] id) {
        gather(Objects.requireNonNull(before.row(type, id)));
        for (EncodedRow row : group.values()) {
            EncodedRow other = present.row(row.type(), row.id());
            if (other != null) {
                findings.block(
                        other.type().describe(row.id()) + " has been inserted since",
                        KeyRange.existence(row.type().root(), row.id()));
            }
        }
        if (findings.isClear()) {
            group.values().forEach(row -> revival.insert(row, (link, target) -> mayLink(link, row.id(), target)));
            group.values().forEach(this::relink);
        }
    }

    private void gather(EncodedRow first) {
        Deque<EncodedRow> queue = new ArrayDeque<>(List.of(first));
        group.put(keyOf(first.type(), first.id()), first);
        BiConsumer<StoredType, byte[]> add = (type, id) -> {
            if (!after.has(type.root(), id) && !isInGroup(type, id)) {
                EncodedRow row = Objects.requireNonNull(before.row(type, id));
                group.put(keyOf(type, id), row);
                queue.add(row);
            }
        };
        for (EncodedRow row = queue.poll(); row != null; row = queue.poll()) {
            for (StoredLink link : row.type().links()) {
                if (link.definition().owned() || link.deletesTargets()) {
                    before.targets(link, row.id()).forEach(target -> add.accept(link.target(), target));
                }
            }
            for (StoredLink link : row.type().incoming()) {
                if (link.onDelete() == DeleteRule.CASCADE
                        || (link.toOne()
                                && isBinding(link)
                                && !link.definition().owned())) {
                    before.owners(link, row.id()).forEachOrdered(owner -> add.accept(link.owner(), owner));
                }
            }
        }
    }

    private boolean mayLink(StoredLink link, byte[] owner, byte[] target) {
        if (isInGroup(link.target(), target)) {
            return true;
        }
        if (!present.has(link.target(), target)) {
            if (isBinding(link)) {
                revival.blockAsGone(link, owner, target);
            } else {
                omit(link, owner, target, link.target().describe(target) + " has been deleted");
            }
            return false;
        }
        Optional<byte[]> rival = revival.rival(link, owner, target, other -> false);
        if (rival.isPresent() && after.links(link, rival.get(), target)) {
            omit(
                    link,
                    owner,
                    target,
                    "the same commit gave it to " + link.owner().describe(rival.get()));
        } else {
            rival.ifPresent(other -> revival.blockAsTaken(link, other, target));
        }
        return rival.isEmpty();
    }

    private void relink(EncodedRow row) {
        byte[] id = row.id();
        for (StoredLink then : row.type().incoming()) {
            before.owners(then, id)
                    .takeWhile(owner -> !findings.isFull())
                    .filter(owner -> !isInGroup(then.owner(), owner))
                    .forEachOrdered(owner -> {
                        StoredAttribute now = revival.attribute(then.attribute());
                        if (now != null) {
                            relink(now.asLink(), owner, id);
                        }
                    });
        }
    }

    private void relink(StoredLink link, byte[] owner, byte[] target) {
        EncodedRow now = present.has(link.owner(), owner) ? present.row(link.owner(), owner) : null;
        int slot = link.attribute().slot();
        byte[] taken = link.toOne() ? Side.value(now, slot) : null;
        if (now == null && link.definition().owned()) {
            findings.block(
                    link.owner().describe(owner) + ", which owned "
                            + link.target().describe(target) + ", has been deleted and must be restored first",
                    KeyRange.existence(link.owner(), owner));
        } else if (now == null) {
            omit(link, owner, target, link.owner().describe(owner) + " has been deleted");
        } else if (taken != null && Arrays.equals(taken, Side.value(after.row(link.owner(), owner), slot))) {
            omit(link, owner, target, "the same commit put " + link.target().describe(taken) + " in its place");
        } else if (taken != null) {
            revival.blockAsChanged(link.attribute(), now.type(), owner);
        } else if (link.ordered()) {
            List<byte[]> members = lists.compute(
                    ByteBuffer.wrap(link.targetsOf(owner)),
                    (list, known) -> ListMerge.putBack(
                            before.targets(link, owner), target, known != null ? known : present.targets(link, owner)));
            revival.write(writer -> writer.setTargets(link, owner, members));
        } else {
            revival.write(writer -> writer.link(link, owner, target));
        }
    }

    private void omit(StoredLink link, byte[] owner, byte[] target, String why) {
        findings.omit("The " + link.attribute().name() + " of " + link.owner().describe(owner) + " will not link to "
                + link.target().describe(target) + " again, because " + why + ".");
    }

    /** Tells whether an owner cannot outlive its target. */
    private static boolean isBinding(StoredLink link) {
        return link.onDelete() != DeleteRule.UNLINK;
    }

    private boolean isInGroup(StoredType type, byte[] id) {
        return group.containsKey(keyOf(type, id));
    }

    private static ByteBuffer keyOf(StoredType type, byte[] id) {
        return ByteBuffer.wrap(Ranges.join(type.rowPrefix(), id));
    }
}
