package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes back what one commit did to entities, attribute by attribute. What the commit changed must be as it left it, or as
 * it found it. An entity that it inserted must be as it left it altogether, or gone.
 */
final class EntityUndo {

    private final Revival revival;
    private final Side before;
    private final Side after;
    private final Side present;
    private final KeyChanges changes;
    private final Findings findings;

    EntityUndo(Revival revival, Side after, KeyChanges changes) {
        this.revival = revival;
        this.before = revival.past;
        this.after = after;
        this.present = revival.present;
        this.changes = changes;
        this.findings = revival.findings;
    }

    void run() {
        new TouchedEntities(before.catalog(), after.catalog(), changes, false)
                .all()
                .takeWhile(entity -> !findings.isFull())
                .forEachOrdered(entity -> undo(entity.type(), entity.type().encodeId(entity.id())));
    }

    private void undo(StoredType type, byte[] id) {
        EncodedRow was = before.row(type, id);
        EncodedRow became = after.row(type, id);
        EncodedRow now = present.row(type, id);
        KeyRange[] existence = Stream.of(was, became, now)
                .filter(Objects::nonNull)
                .map(row -> KeyRange.existence(row.type(), id))
                .toArray(KeyRange[]::new);
        if (now == null && became != null) {
            if (was != null) {
                findings.block(became.type().describe(id) + " has been deleted", existence);
            }
        } else if (now != null && !isOfOneType(now, became)) {
            findings.block(now.type().describe(id) + " has been inserted since", existence);
        } else if (was != null && became != null && now != null && isOfOneType(was, became)) {
            update(was, became, now);
        } else {
            if (became != null && now != null) {
                remove(became, now, was);
            }
            if (was != null) {
                revival.insert(was, (link, target) -> mayLink(link, id, target));
            }
        }
    }

    private void remove(EncodedRow became, EncodedRow now, @Nullable EncodedRow successor) {
        StoredType type = now.type();
        byte[] id = now.id();
        for (StoredAttribute attribute : type.attributes()) {
            if (attribute != type.version() && !isAsLeft(attribute, became, now)) {
                revival.blockAsChanged(attribute, type, id);
            }
        }
        for (StoredLink link : type.incoming()) {
            if (successor == null || !successor.type().isA(link.target())) {
                present.owners(link, id)
                        .takeWhile(owner -> !findings.isFull())
                        .filter(owner -> !after.links(link, owner, id))
                        .forEachOrdered(owner -> findings.block(
                                link.owner().describe(owner) + " now links to " + type.describe(id),
                                KeyRange.only(link.inverseKey(owner, id))));
            }
        }
        revival.write(writer -> writer.remove(type, id));
    }

    private boolean isAsLeft(StoredAttribute attribute, EncodedRow became, EncodedRow now) {
        StoredLink link = attribute.link();
        if (attribute.inRow()) {
            return Arrays.equals(Side.value(became, attribute.slot()), now.get(attribute.slot()));
        }
        return link != null
                ? ListMerge.same(after.targets(link, now.id()), present.targets(link, now.id()))
                : after.agreesWith(present, KeyRange.of(attribute, now.id()));
    }

    private void update(EncodedRow was, EncodedRow became, EncodedRow now) {
        byte[] id = now.id();
        StoredAttribute version = now.type().version();
        Map<Integer, Optional<byte[]>> values = new HashMap<>();
        boolean touched = false;
        for (StoredAttribute then : became.type().attributes()) {
            StoredAttribute attribute = KeyRange.of(then, id).isChangedBy(changes) ? revival.attribute(then) : null;
            if (attribute == null) {
                continue;
            }
            StoredLink link = attribute.link();
            if (attribute == version) {
                // A version never goes back, or a stale object could be saved.
                touched = isAsLeft(attribute, became, now);
            } else if (attribute.inRow()) {
                value(attribute, was, became, now, values);
            } else if (link == null) {
                largeObject(attribute, now);
            } else if (link.ordered()) {
                list(link, now);
            } else {
                set(link, id);
            }
        }
        if (touched || !values.isEmpty()) {
            revival.write(writer -> writer.update(now.type(), id, values));
        }
    }

    private void value(
            StoredAttribute attribute,
            EncodedRow was,
            EncodedRow became,
            EncodedRow now,
            Map<Integer, Optional<byte[]>> values) {
        StoredLink link = attribute.link();
        if (isAsLeft(attribute, became, now)) {
            byte[] value = revival.value(attribute, was);
            if (link == null || value == null || mayLink(link, now.id(), value)) {
                values.put(attribute.slot(), Optional.ofNullable(value));
            }
        } else if (!Arrays.equals(Side.value(was, attribute.slot()), now.get(attribute.slot()))) {
            revival.blockAsChanged(attribute, now.type(), now.id());
        }
    }

    private void largeObject(StoredAttribute attribute, EncodedRow now) {
        KeyRange range = KeyRange.of(attribute, now.id());
        if (present.agreesWith(after, range)) {
            revival.revert(range, changes);
        } else if (!present.agreesWith(before, range)) {
            revival.blockAsChanged(attribute, now.type(), now.id());
        }
    }

    private void list(StoredLink link, EncodedRow now) {
        byte[] id = now.id();
        List<byte[]> members = present.targets(link, id);
        List<byte[]> wanted = ListMerge.undo(before.targets(link, id), after.targets(link, id), members);
        if (wanted == null) {
            revival.blockAsChanged(link.attribute(), now.type(), id);
        } else if (!ListMerge.same(wanted, members)) {
            wanted.forEach(target -> mayLink(link, id, target));
            revival.write(writer -> writer.setTargets(link, id, wanted));
        }
    }

    private void set(StoredLink link, byte[] id) {
        byte[] prefix = link.targetsOf(id);
        changes.keyChanges(prefix, Ranges.end(prefix)).forEachOrdered(change -> {
            byte[] target = Arrays.copyOfRange(change.key(), prefix.length, change.key().length);
            boolean linked = present.links(link, id, target);
            if (change.added() && linked) {
                revival.write(writer -> writer.unlink(link, id, target));
            } else if (!change.added() && !linked && mayLink(link, id, target)) {
                revival.write(writer -> writer.link(link, id, target));
            }
        });
    }

    /** What the commit deleted comes back, and what it linked is let go; their own steps see to that. */
    private boolean mayLink(StoredLink link, byte[] owner, byte[] target) {
        boolean comesBack = before.has(link.target(), target) && !after.has(link.target(), target);
        if (!comesBack && !present.has(link.target(), target)) {
            revival.blockAsGone(link, owner, target);
            return false;
        }
        Optional<byte[]> rival = revival.rival(link, owner, target, other -> after.links(link, other, target));
        rival.ifPresent(other -> revival.blockAsTaken(link, other, target));
        return rival.isEmpty();
    }

    private static boolean isOfOneType(EncodedRow row, @Nullable EncodedRow other) {
        return other != null && row.type().number() == other.type().number();
    }
}
