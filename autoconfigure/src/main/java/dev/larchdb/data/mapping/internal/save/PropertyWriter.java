package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.link.SavedForms;
import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.StaleVersionException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;

/** Writes an entity's values and its links to one entity, and holds it to its version. */
final class PropertyWriter {
    private final SavedForms save;
    private final EntityWriter writer;
    private final EntitySession session;

    PropertyWriter(SavedForms save, EntitySession session) {
        this.save = save;
        this.writer = session.writer();
        this.session = session;
    }

    static OptimisticLockingFailureException stale(
            EntityModel<?> model, Object id, @Nullable Long claimed, @Nullable Long found) {
        return new OptimisticLockingFailureException(model.describe(id) + " has "
                + (claimed == null ? "no version" : "version " + claimed) + ", but "
                + (found == null ? "it has been deleted" : "version " + found + " is stored")
                + ". Load it again and repeat the change.");
    }

    void write(SaveEntry entry) {
        Binding binding = session.binding(entry.model);
        Row row = Row.of(binding.required(), entry.id());
        for (ValueProperty value : entry.model.values) {
            if (value.writable()) {
                row.set(binding.slot(value.accessor()), value.write(entry.entity, 0));
            }
        }
        for (int i = 0; i < entry.collections.length; i++) {
            LinkProperty link = entry.model.links.get(i);
            TrackedLinks tracked = entry.collections[i];
            if (!link.inverse && tracked == null) {
                row.set(binding.slot(link.accessor), target(link, entry));
            } else if (!link.inverse && tracked != null && changes(entry, link, tracked)) {
                row.touch();
            }
        }
        VersionProperty version = entry.model.version;
        if (version != null) {
            writeVersioned(entry, version, row, binding.slot(version.accessor()));
        } else if (entry.insert) {
            writer.insert(row);
        } else {
            writer.save(row);
        }
    }

    /** Reads a version again, since a link that was written later may have raised it. */
    void refreshVersion(SaveEntry entry) {
        if (entry.model.version != null) {
            entry.storedVersion = session.storedVersion(entry.model, entry.id());
        }
    }

    /** Compares with what is stored only where a version would rise for nothing. */
    private boolean changes(SaveEntry entry, LinkProperty link, TrackedLinks tracked) {
        return tracked.changed()
                && (entry.insert || entry.model.version == null || alters(tracked, session.side(link, entry.id())));
    }

    private boolean alters(TrackedLinks tracked, LinkSide side) {
        return tracked.edits(side, save).alter(side);
    }

    private @Nullable Object target(LinkProperty link, SaveEntry entry) {
        Object element = link.accessor.get(entry.entity);
        if (element == null && link.required) {
            throw new DataIntegrityViolationException(link.where() + " is required, but null. Link it to a "
                    + link.target().type().getSimpleName() + " before saving.");
        }
        return element == null ? null : save.idOf(link, element);
    }

    private void writeVersioned(SaveEntry entry, VersionProperty version, Row row, int slot) {
        EntityModel<?> model = entry.model;
        Long claimed = version.of(entry.entity);
        if (entry.insert || (claimed == null && !session.exists(model, entry.id()))) {
            writer.insert(row.set(slot, version.initial()));
        } else if (claimed == null) {
            // Only an entity that was stored before its class had a version may be updated without one.
            Long found = session.storedVersion(model, entry.id());
            if (found != null) {
                throw stale(model, entry.id(), null, found);
            }
            writer.update(row.touch());
        } else {
            try {
                writer.update(row.set(slot, claimed));
            } catch (StaleVersionException | NoSuchEntityException e) {
                throw stale(model, entry.id(), claimed, session.storedVersion(model, entry.id()));
            }
        }
        entry.storedVersion = row.get(slot);
    }
}
