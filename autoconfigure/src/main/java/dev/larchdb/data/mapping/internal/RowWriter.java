package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.StaleVersionException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;

/** Writes an entity's values and its links to one entity, and holds it to its version. */
final class RowWriter {
    private final Save save;
    private final EntityWriter writer;
    private final Load stored;

    RowWriter(Save save, EntityWriter writer, Load stored) {
        this.save = save;
        this.writer = writer;
        this.stored = stored;
    }

    static OptimisticLockingFailureException stale(
            EntityModel<?> model, Object id, @Nullable Long claimed, @Nullable Long found) {
        return new OptimisticLockingFailureException(model.describe(id) + " has "
                + (claimed == null ? "no version" : "version " + claimed) + ", but "
                + (found == null ? "it has been deleted" : "version " + found + " is stored")
                + ". Load it again and repeat the change.");
    }

    /** Returns the stored version of an entity, or null if it has none or does not exist. */
    static @Nullable Long storedVersion(Load stored, EntityModel<?> model, VersionProperty version, Object id) {
        Row row = stored.row(model, id, version.accessor());
        return row == null ? null : version.claim(stored.binding(model).get(row, version.accessor()));
    }

    void write(Saving saving) {
        Binding binding = stored.binding(saving.model);
        Row row = Row.of(binding.required(), saving.id());
        for (ValueProperty value : saving.model.values) {
            if (value.writable()) {
                row.set(binding.slot(value.accessor()), value.write(saving.entity, 0));
            }
        }
        for (int i = 0; i < saving.collections.length; i++) {
            LinkProperty link = saving.model.links.get(i);
            TrackedLinks tracked = saving.collections[i];
            if (!link.inverse && tracked == null) {
                row.set(binding.slot(link.accessor), target(link, saving));
            } else if (!link.inverse && tracked != null && changes(saving, link, tracked)) {
                row.touch();
            }
        }
        VersionProperty version = saving.model.version;
        if (version != null) {
            writeVersioned(saving, version, row, binding.slot(version.accessor()));
        } else if (saving.insert) {
            writer.insert(row);
        } else {
            writer.save(row);
        }
    }

    /** Reads a version again, since a link that was written later may have raised it. */
    void refreshVersion(Saving saving) {
        if (saving.model.version != null) {
            saving.storedVersion = storedVersion(stored, saving.model, saving.model.version, saving.id());
        }
    }

    /** Compares with what is stored only where a version would rise for nothing. */
    private boolean changes(Saving saving, LinkProperty link, TrackedLinks tracked) {
        return tracked.changed()
                && (saving.insert
                        || saving.model.version == null
                        || tracked.differsFrom(stored.side(link, saving.id()), element -> save.idOf(link, element)));
    }

    private @Nullable Object target(LinkProperty link, Saving saving) {
        Object element = link.accessor.get(saving.entity);
        if (element == null && link.accessor.property().isRequired()) {
            throw new DataIntegrityViolationException(link.where() + " is required, but null. Link it to a "
                    + link.target().type().getSimpleName() + " before saving.");
        }
        return element == null ? null : save.idOf(link, element);
    }

    private void writeVersioned(Saving saving, VersionProperty version, Row row, int slot) {
        EntityModel<?> model = saving.model;
        Long claimed = version.of(saving.entity);
        if (saving.insert || (claimed == null && !stored.exists(model, saving.id()))) {
            writer.insert(row.set(slot, version.initial()));
        } else if (claimed == null) {
            // Only an entity that was stored before its class had a version may be updated without one.
            Long found = storedVersion(stored, model, version, saving.id());
            if (found != null) {
                throw stale(model, saving.id(), null, found);
            }
            writer.update(row.touch());
        } else {
            try {
                writer.update(row.set(slot, claimed));
            } catch (StaleVersionException | NoSuchEntityException e) {
                throw stale(model, saving.id(), claimed, storedVersion(stored, model, version, saving.id()));
            }
        }
        saving.storedVersion = row.get(slot);
    }
}
