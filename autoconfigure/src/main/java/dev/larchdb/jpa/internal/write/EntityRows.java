package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.jpa.internal.column.ElementsMapper;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.error.ConstraintException;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Inserts, updates and deletes the rows of managed entities. Versions are compared and raised here, and not by the engine. */
final class EntityRows {
    private final PersistenceContext context;
    private final EntitySession session;
    private final Targets targets;

    EntityRows(PersistenceContext context, EntitySession session, Targets targets) {
        this.context = context;
        this.session = session;
        this.targets = targets;
    }

    /** If the insert is early, a link to an entity that is not persisted yet is left for a later update. */
    void insert(ManagedEntity entry, boolean early) {
        EntityMapping mapping = entry.mapping;
        Binding binding = session.binding(mapping.model);
        mapping.id.mapper.encode(mapping.id.javaId(entry.entity), true);
        Row row = row(entry, binding);
        for (int i = 0; i < mapping.values.size(); i++) {
            setValue(row, binding, entry, mapping.values.get(i), true);
        }
        mapping.constants.forEach((accessor, value) -> row.set(binding.slot(accessor), value));
        for (int i = 0; i < mapping.toOne.size(); i++) {
            ToOneSlot slot = mapping.toOne.get(i);
            Object target = slot.source() == null ? slot.accessor().get(entry.entity) : null;
            if (!slot.written() || !slot.insertable()) {
                if (!slot.nullable()) {
                    context.pending.awaitingOwner.add(entry);
                }
            } else if (early
                    && slot.nullable()
                    && slot.updatable()
                    && target != null
                    && targets.idOrNull(target) == null) {
                entry.outdated = true;
            } else {
                row.set(binding.slot(slot.accessor()), targetId(entry, slot));
            }
        }
        session.writer().insert(row);
        if (mapping.generator != null && mapping.generator.isNumbered() && !(entry.id instanceof Long)) {
            IdNumbers.markUsed(session, mapping, entry.entity);
        }
        mapping.values.forEach(slot -> writeReferences(entry, slot, slot.accessor()));
    }

    /** As in SQL, all columns are written if any has changed, and an element collection only if it has. */
    void update(ManagedEntity entry, boolean wholeRow) {
        EntityMapping mapping = entry.mapping;
        Binding binding = session.binding(mapping.model);
        Row row = row(entry, binding);
        boolean all = wholeRow && (!mapping.dynamicUpdate || entry.outdated);
        boolean tracked = !mapping.immutable && !entry.readOnly;
        for (int i = 0; tracked && i < mapping.values.size(); i++) {
            ValueSlot slot = mapping.values.get(i);
            if (slot.mapper() instanceof ElementsMapper elements
                    && elements.hasKeyedRows()
                    && mapping.version == null) {
                if (DirtyCheck.differs(entry, slot)) {
                    updateElements(row, binding, entry, slot, elements);
                }
            } else if ((all && !slot.isCollection()) || DirtyCheck.differs(entry, slot)) {
                setValue(row, binding, entry, slot, false);
                writeReferences(entry, slot, slot.accessor());
            }
        }
        for (int i = 0; (tracked || entry.outdated) && i < mapping.toOne.size(); i++) {
            ToOneSlot slot = mapping.toOne.get(i);
            if (all ? slot.written() && slot.updatable() : DirtyCheck.differs(entry, slot, context)) {
                row.set(binding.slot(slot.accessor()), targetId(entry, slot));
            }
        }
        try {
            session.writer().update(row);
        } catch (NoSuchEntityException | StaleVersionException e) {
            throw Versions.stale(entry, null, false);
        }
    }

    /** Sets one stored attribute of an entity that need not be managed, and leaves its version alone. */
    void setQuietly(StoredType type, Object id, int slot, @Nullable Object value) {
        session.writer().update(Row.of(type, id).withVersionAsGiven().set(slot, value));
    }

    /** Makes the links that stand for the entities inside a value say what that value says. */
    void writeReferences(ManagedEntity entry, ValueSlot slot, Accessor attribute) {
        if (!slot.references().isEmpty()) {
            linkReferences(entry, slot, attribute.get(entry.entity));
        }
    }

    private void linkReferences(ManagedEntity entry, ValueSlot slot, @Nullable Object value) {
        slot.references().forEach((place, link) -> {
            Set<Object> ids = new LinkedHashSet<>();
            slot.mapper().forEachReference(value, (where, target) -> {
                if (where == place) {
                    ids.add(targets.id(place.where(), target));
                }
            });
            session.side(entry.mapping.link(link), entry.id).replace(session.writer(), ids);
        });
    }

    /** Refuses an inserted entity that no collection has given the owner which it needs. */
    void requireOwner(ManagedEntity entry) {
        Binding binding = session.binding(entry.mapping.model);
        Row row = session.reader().load(binding.required(), entry.id);
        for (ToOneSlot slot : entry.mapping.toOne) {
            if (row != null && !slot.nullable() && binding.get(row, slot.accessor()) == null) {
                throw new ConstraintException(
                        entry + " belongs to no " + slot.target().getSimpleName() + ", but "
                                + slot.accessor().where() + " is not nullable. Add it to the collection of one.");
            }
        }
    }

    /** Where no version keeps other transactions out, the elements that they have changed meanwhile stay as they left them. */
    private void updateElements(Row row, Binding binding, ManagedEntity entry, ValueSlot slot, ElementsMapper mapper) {
        Row current = session.reader().load(binding.required(), entry.id, binding.only(slot.accessor()));
        if (current == null) {
            throw Versions.stale(entry, null, false);
        }
        Object value = slot.accessor().get(entry.entity);
        mapper.forEachReference(value, (place, target) -> targets.id(place.where(), target));
        Object merged = mapper.merge(
                entry.state[slot.accessor().index()],
                value,
                binding.get(current, slot.accessor()),
                (type, id) -> context.find(context.mappings.of(type), id));
        row.set(binding.slot(slot.accessor()), mapper.encode(merged, true));
        linkReferences(entry, slot, merged);
    }

    private static Row row(ManagedEntity entry, Binding binding) {
        Row row = Row.of(binding.required(), entry.id).withVersionAsGiven();
        VersionSlot version = entry.mapping.version;
        return version == null ? row : row.set(binding.slot(version.accessor()), version.stored(entry.version()));
    }

    private static void setValue(Row row, Binding binding, ManagedEntity entry, ValueSlot slot, boolean insert) {
        Object stored = entry.mapping.constants.containsKey(slot.accessor())
                ? ValueSlot.SKIPPED
                : slot.stored(entry.entity, insert);
        if (stored != ValueSlot.SKIPPED) {
            row.set(binding.slot(slot.accessor()), stored);
        }
    }

    private @Nullable Object targetId(ManagedEntity entry, ToOneSlot slot) {
        Object target = slot.source() != null
                ? slot.source().apply(entry.entity)
                : slot.accessor().get(entry.entity);
        if (target == null && !slot.nullable()) {
            throw new ConstraintException(slot.accessor().where() + " is null in " + entry
                    + ", but it is not optional. Give it a " + slot.target().getSimpleName() + ".");
        }
        return target == null || slot.source() != null
                ? target
                : targets.id(slot.accessor().where(), target);
    }
}
