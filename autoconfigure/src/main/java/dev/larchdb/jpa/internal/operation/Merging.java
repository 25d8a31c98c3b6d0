package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.collection.LazyContainer;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.context.ElementOrigins;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import jakarta.persistence.CascadeType;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One merge. It first finds or makes the managed copy of each object, so that those may then lead to each other in any order. */
final class Merging {
    private final PersistenceContext context;
    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>(4);

    /** The copies that are new entities, and are yet to be persisted. */
    final List<Object> made = new ArrayList<>(0);

    /** The sets that it has filled. */
    private final List<Collection<Object>> sets = new ArrayList<>(0);

    Merging(PersistenceContext context) {
        this.context = context;
    }

    Object merge(Object root) {
        List<Object> originals = Cascades.closure(context.mappings, root, CascadeType.MERGE);
        originals.forEach(original -> copies.put(original, copyFor(original)));
        for (Object original : originals) {
            Object copy = Objects.requireNonNull(copies.get(original));
            EntityMapping mapping = context.mappings.ofObject(original);
            if (copy != original) {
                copyRow(mapping, original, copy);
            }
            for (ToOneSlot slot : mapping.toOne) {
                Object target = slot.accessor().get(original);
                if (copy != original || (target != null && slot.cascades(CascadeType.MERGE))) {
                    slot.accessor()
                            .set(copy, target == null ? null : managed(target, slot.isEager() && !slot.isInverse()));
                }
            }
        }
        // Members go into sets only now that they have the state which they are hashed by.
        for (Object original : originals) {
            context.mappings
                    .ofObject(original)
                    .toMany
                    .forEach(slot -> copyMembers(slot, original, Objects.requireNonNull(copies.get(original))));
        }
        return Objects.requireNonNull(copies.get(root));
    }

    /** Files the members of its sets anew, since a new one may be hashed by the id that it has been given since. */
    void rehash() {
        for (Collection<Object> set : sets) {
            List<Object> members = List.copyOf(set);
            set.clear();
            set.addAll(members);
        }
    }

    private Object copyFor(Object original) {
        EntityMapping mapping = context.mappings.ofObject(original);
        ManagedEntity entry = context.entities.of(original);
        Object id = entry != null || (mapping.generator != null && mapping.looksNew(original))
                ? null
                : mapping.id.storedId(original);
        Object found = id == null ? null : context.find(mapping, id);
        entry = found == null ? entry : context.entities.of(found);
        if (entry != null && entry.removed && entry.entity == original) {
            throw new IllegalArgumentException(
                    entry + " has been removed, so it cannot be merged. To keep it, persist it again.");
        } else if (entry != null && !entry.removed) {
            VersionSlot version = mapping.version;
            Object claimed = version == null ? null : version.accessor().get(original);
            if (version != null
                    && entry.entity != original
                    && !Objects.equals(version.stored(claimed), version.stored(entry.version()))) {
                throw new OptimisticLockException(
                        entry + " has version " + claimed + ", but version " + entry.version()
                                + " is stored. Load it again and repeat the change.",
                        null,
                        original);
            }
            return entry.entity;
        } else if (id != null && mapping.looksStored(original)) {
            throw new OptimisticLockException(
                    mapping.describe(id) + " has been deleted, or has an id or a version that was never"
                            + " given to it. To store it anew, clear those.",
                    null,
                    original);
        }
        Object copy = mapping.layout.managed.create();
        made.add(copy);
        return copy;
    }

    private void copyRow(EntityMapping mapping, Object original, Object copy) {
        ManagedEntity entry = context.entities.of(copy);
        if (entry == null) {
            mapping.id.assign(
                    copy, mapping.id.mapper.copy(mapping.id.javaId(original), target -> managed(target, false)));
            if (mapping.version != null) {
                mapping.version.accessor().set(copy, mapping.version.accessor().get(original));
            }
        }
        // Replacing an embedded value must not replace the collections inside it.
        List<@Nullable Object> collections = new ArrayList<>();
        mapping.toMany.forEach(slot -> collections.add(slot.accessor().get(copy)));
        for (ValueSlot slot : mapping.values) {
            Object value = slot.accessor().get(original);
            Object origin = entry == null || !entry.stored ? null : ElementOrigins.of(entry, slot, value);
            if (entry != null && origin != null) {
                entry.state[slot.accessor().index()] = origin;
            }
            slot.accessor().set(copy, slot.mapper().copy(value, target -> managed(target, false)));
        }
        for (int i = 0; i < collections.size(); i++) {
            if (mapping.toMany.get(i).site().path().before() != null) {
                mapping.toMany.get(i).accessor().set(copy, collections.get(i));
            }
        }
        mapping.derived.forEach(
                slot -> slot.site().path().set(copy, slot.site().path().get(original)));
    }

    private void copyMembers(ToManySlot slot, Object original, Object copy) {
        Object source = slot.accessor().get(original);
        Object target = slot.accessor().get(copy);
        Collection<?> atHand = CollectionState.atHand(source);
        boolean loaded = CollectionState.isLoaded(source);
        boolean settled = copy == original
                ? !slot.cascades(CascadeType.MERGE) || atHand.stream().allMatch(member -> copies.get(member) == member)
                : (!loaded && atHand.isEmpty()) || (source == null && target == null);
        if (settled) {
            return;
        }
        Object merged;
        if (slot.form().isMap()) {
            Map<Object, Object> map = slot.form().newMap();
            (source == null ? Map.of() : (Map<?, ?>) source)
                    .forEach((key, member) -> map.put(managedIfEntity(key), managed(member, false)));
            merged = map;
        } else {
            // Of a collection that was never loaded, only the additions are known.
            Collection<Object> members = slot.form().newCollection();
            Stream.concat(
                            CollectionForm.elementsOf(loaded ? source : target).stream(),
                            loaded || copy == original
                                    ? Stream.empty()
                                    : List.copyOf(atHand).stream().filter(this::isNew))
                    .filter(Objects::nonNull)
                    .forEach(member -> members.add(managed(member, false)));
            merged = members;
            if (slot.form().isSet()) {
                sets.add(members);
            }
        }
        CollectionState state = target instanceof LazyContainer container ? container.state() : null;
        if (state != null) {
            state.merge(merged, source, this::managedIfEntity);
        } else {
            slot.accessor().set(copy, merged);
        }
    }

    private boolean isNew(Object member) {
        return context.entities.of(managed(member, false)) == null;
    }

    private Object managedIfEntity(Object value) {
        return context.mappings.find(value.getClass()) == null ? value : managed(value, false);
    }

    /** Returns the managed object for a target, or the target itself if there is none, for the flush to deal with. */
    private Object managed(Object target, boolean mustExist) {
        Object copy = copies.get(target);
        if (copy != null || context.entities.of(target) != null) {
            return copy != null ? copy : target;
        }
        EntityMapping mapping = context.mappings.ofObject(target);
        Object id = mapping.generator != null && mapping.looksNew(target) ? null : mapping.id.storedId(target);
        Object found = id == null ? null : context.find(mapping, id);
        if (found == null && id != null && mustExist && mapping.looksStored(target)) {
            throw new EntityNotFoundException(
                    mapping.describe(id) + " does not exist, so nothing can be linked to it.");
        }
        return found == null ? target : found;
    }
}
