package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.write.Rewriter;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries what an earlier state held into the present one, whose schema may be another.
 *
 * <p>Every check reads the present as it was before the first write. Writes stop at the first obstacle, and checks go on.
 */
final class Revival {

    final Side past;
    final Side present;
    final Findings findings;
    private final KeyEditor editor;
    private final Rewriter rewriter;
    private boolean wrote;

    Revival(Side past, KeyEditor editor, Rewriter rewriter, Findings findings) {
        this.past = past;
        this.present = Side.of(editor.frozen());
        this.editor = editor;
        this.rewriter = rewriter;
        this.findings = findings;
    }

    void write(Consumer<Rewriter> step) {
        if (findings.isClear()) {
            step.accept(rewriter);
            wrote = true;
        }
    }

    /** Makes a range hold the keys that it held in the past, where they are the only difference that some changes made. */
    void revert(KeyRange range, KeyChanges changes) {
        write(unused -> {
            editor.guard(range.from(), range.to());
            changes.keyChanges(range.from(), range.to()).forEachOrdered(change -> {
                if (change.added()) {
                    editor.delete(change.key(), change.key().length);
                } else {
                    editor.insert(change.key(), change.key().length);
                }
            });
        });
    }

    boolean wrote() {
        return wrote;
    }

    /** Returns what a past attribute is now. Null stands for one that has been dropped, or that is an obstacle. */
    @Nullable
    StoredAttribute attribute(StoredAttribute then) {
        StoredAttribute now = present.counterpart(then);
        if (now == null) {
            findings.omit(then + " has been dropped, so nothing of it comes back.");
        } else if (then.type() instanceof Link was && now.type() instanceof Link is && !allows(is, was)) {
            findings.block("The link " + now + " has other rules now", KeyRange.SCHEMA);
            return null;
        }
        return now;
    }

    /** Returns a past value if its attribute's present type can read it. Values keep their bytes when a type is widened. */
    byte @Nullable [] value(StoredAttribute now, EncodedRow past) {
        byte[] value = Side.value(past, now.slot());
        if (value != null && !reads(now.codec(), value)) {
            findings.block(
                    "The former " + now.name() + " of " + past.type().describe(past.id())
                            + " does not fit its present type",
                    KeyRange.SCHEMA);
            return null;
        }
        return value;
    }

    /** Inserts a past entity with its large objects, and with the targets that pass a test. */
    void insert(EncodedRow old, BiPredicate<StoredLink, byte[]> mayLink) {
        byte[] id = old.id();
        StoredType type = present.counterpart(old.type());
        if (type == null || !reads(type.idCodec(), id)) {
            findings.block(
                    "The type " + old.type() + (type == null ? " has been dropped" : " has another kind of id now"),
                    KeyRange.SCHEMA);
            return;
        }
        EncodedRow row = EncodedRow.empty(type, id, type.idCodec().decode(id));
        List<Consumer<Rewriter>> later = new ArrayList<>();
        for (StoredAttribute then : old.type().attributes()) {
            KeyRange range = KeyRange.of(then, id);
            StoredAttribute now = past.keys().count(range.from(), range.to()) == 0 ? null : attribute(then);
            if (now == null) {
                continue;
            }
            StoredLink link = now.link();
            if (now.inRow()) {
                byte[] value = value(now, old);
                row.set(now.slot(), value != null && link != null && !mayLink.test(link, value) ? null : value);
            } else if (link != null) {
                List<byte[]> targets = past.targets(link, id).stream()
                        .filter(target -> mayLink.test(link, target))
                        .toList();
                later.add(writer -> writer.setTargets(link, id, targets));
            } else {
                later.add(unused -> copy(range));
            }
        }
        write(writer -> writer.insert(row));
        later.forEach(this::write);
    }

    /** Returns the entity that has taken a target through an exclusive link, unless it is one that will let go. */
    Optional<byte[]> rival(StoredLink link, byte[] owner, byte[] target, Predicate<byte[]> letsGo) {
        try (Stream<byte[]> owners = link.definition().exclusive() ? present.owners(link, target) : Stream.empty()) {
            return owners.filter(other -> !Arrays.equals(other, owner) && !letsGo.test(other))
                    .findFirst();
        }
    }

    void blockAsTaken(StoredLink link, byte[] rival, byte[] target) {
        findings.block(
                link.target().describe(target) + " now belongs to the "
                        + link.attribute().name() + " of " + link.owner().describe(rival),
                KeyRange.only(link.inverseKey(rival, target)));
    }

    void blockAsGone(StoredLink link, byte[] owner, byte[] target) {
        findings.block(
                link.target().describe(target) + " has been deleted, and "
                        + link.owner().describe(owner) + " would link to it",
                KeyRange.existence(link.target(), target));
    }

    void blockAsChanged(StoredAttribute attribute, StoredType type, byte[] id) {
        findings.block(
                "The " + attribute.name() + " of " + type.describe(id) + " has changed since",
                KeyRange.of(attribute, id));
    }

    private void copy(KeyRange range) {
        try (Cursor keys = past.keys().ascending(range.from(), range.to())) {
            editor.inBulk(() -> {
                while (keys.next()) {
                    editor.insert(keys.key(), keys.length());
                }
                return true;
            });
        }
    }

    private static boolean allows(Link now, Link then) {
        return now.cardinality() == then.cardinality()
                && (then.exclusive() || !now.exclusive())
                && (then.required() || !now.required());
    }

    private static boolean reads(Codec codec, byte[] value) {
        try {
            KeyReader in = new KeyReader(value);
            codec.read(in);
            return !in.hasMore();
        } catch (IllegalArgumentException | ArithmeticException misfit) {
            return false;
        }
    }
}
