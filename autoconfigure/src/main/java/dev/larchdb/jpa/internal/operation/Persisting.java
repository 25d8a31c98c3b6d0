package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.collection.LazyAttribute;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.error.DetachedEntityException;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.IdGenerator;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.write.IdNumbers;
import jakarta.persistence.CascadeType;
import jakarta.persistence.EntityExistsException;
import jakarta.persistence.PersistenceException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** One persist, or the cascade of one flush, over a graph of objects. */
final class Persisting {
    private final PersistenceContext context;
    private final IdNumbers numbers;
    private final Runnable flush;
    private final Set<Object> visited = Cascades.identitySet();

    /** The entities that wait for their turn, so that a long chain of children needs no deep stack. */
    private final Deque<Object> children = new ArrayDeque<>(0);

    /** The new copies of a merge, which are persisted whatever their associations cascade. */
    private Set<Object> copies = Set.of();

    private boolean insertsAtOnce;

    /** The flush frees the id of an entity that has been removed, when a new one wants it. */
    Persisting(PersistenceContext context, IdNumbers numbers, Runnable flush) {
        this.context = context;
        this.numbers = numbers;
        this.flush = flush;
    }

    /** Tells whether an entity with an identity column was among the new ones. SQL inserts such a one to learn its id. */
    boolean insertsAtOnce() {
        return insertsAtOnce;
    }

    void persist(Object entity) {
        visit(entity);
        for (Object next = children.poll(); next != null; next = children.poll()) {
            visit(next);
        }
    }

    void persistCopies(List<Object> made) {
        copies = Cascades.identitySet();
        copies.addAll(made);
        made.forEach(this::persist);
    }

    private void visit(Object entity) {
        if (!visited.add(entity)) {
            return;
        }
        EntityMapping mapping = context.mappings.ofObject(entity);
        ManagedEntity entry = context.entities.of(entity);
        if (entry == null) {
            add(mapping, entity);
        } else {
            if (entry.removed) {
                restore(entry);
            }
            Cascades.toParents(mapping, entity, CascadeType.PERSIST, children::add);
        }
        Cascades.toChildren(mapping, entity, CascadeType.PERSIST, children::add);
    }

    private void restore(ManagedEntity entry) {
        entry.removed = false;
        context.pending.deletes.remove(entry);
        if (!entry.stored) {
            context.pending.inserts.add(entry);
        }
    }

    private void add(EntityMapping mapping, Object entity) {
        if (mapping.looksStored(entity) && !copies.contains(entity)) {
            throw new DetachedEntityException(
                    mapping.describe(mapping.id.storedId(entity)) + " is detached, as its id or its version"
                            + " shows, so it cannot be persisted. Merge it, and go on with the result.");
        }
        IdGenerator generator = mapping.generator;
        boolean identity = generator != null && generator.kind() == IdGenerator.Kind.IDENTITY;
        if (generator != null && !identity) {
            generator.assign(entity, () -> numbers.next(mapping, context));
        }
        mapping.callbacks.fire(LifecycleEvent.PRE_PERSIST, entity);
        persistParents(mapping, entity);
        if (generator != null && identity) {
            generator.assign(entity, () -> numbers.next(mapping, context));
            insertsAtOnce = true;
        }
        ManagedEntity entry = new ManagedEntity(mapping, entity, freeId(mapping, entity), new Object[mapping.width()]);
        if (mapping.version != null) {
            Object given = mapping.version.accessor().get(entity);
            entry.setVersion(
                    given == null || (given instanceof Number number && number.longValue() < 0)
                            ? mapping.version.after(null)
                            : given);
        }
        entry.snapshotRow();
        for (ToManySlot slot : mapping.toMany) {
            entry.state[slot.accessor().index()] = LazyAttribute.adopt(entity, slot);
        }
        context.entities.add(entry);
        context.pending.inserts.add(entry);
    }

    /** Parents come first, since an id may be derived from theirs. */
    private void persistParents(EntityMapping mapping, Object entity) {
        Cascades.toParents(mapping, entity, CascadeType.PERSIST, this::visit);
        for (ToOneSlot slot : mapping.toOne) {
            Site.ToOne site = slot.site();
            boolean mapsId = site != null && site.mapsId() != null;
            Object target = slot.isInverse() || (!slot.identifies() && copies.isEmpty())
                    ? null
                    : slot.accessor().get(entity);
            if (target != null
                    && (copies.contains(target)
                            || (slot.identifies()
                                    && context.mappings.ofObject(target).looksNew(target)))) {
                visit(target);
            }
            if (site != null && mapsId) {
                if (target == null) {
                    throw new PersistenceException(
                            slot.accessor().where() + " is null, but it supplies the id. Set it before persisting.");
                }
                mapping.id.derive(entity, site, target);
            }
        }
    }

    private Object freeId(EntityMapping mapping, Object entity) {
        Object id = mapping.id.stored(mapping.id.javaId(entity));
        if (id == null) {
            throw new PersistenceException(
                    "This " + mapping.type().getSimpleName() + " has no id, or only a part of one, and none"
                            + " is generated. Set it before persisting, or mark it @GeneratedValue.");
        }
        ManagedEntity other = context.entities.get(mapping, id);
        if (other != null && other.removed) {
            flush.run();
            other = context.entities.get(mapping, id);
        }
        if (other != null) {
            throw new EntityExistsException("The persistence context has another object for " + other
                    + " already. Change that one," + " or merge this one into it.");
        }
        return id;
    }
}
