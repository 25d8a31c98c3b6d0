package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.lifecycle.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.link.LazyCollections;
import dev.larchdb.data.mapping.internal.link.OwnedEdits;
import dev.larchdb.data.mapping.internal.link.Refs;
import dev.larchdb.data.mapping.internal.link.SavedForms;
import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.LargeHandles;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.IdProperty;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.Models;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.tracking.Baselines;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Persistable;

/**
 * Saves some entities and all that they own or cascade to, without recursion.
 *
 * <p>All of them get their ids before any is written, so they may link to each other in any order. Rows come before
 * links, and a {@code @Link} before an {@code @Inverse}, which then finds its work done if both sides were changed.
 *
 * <p>It takes no savepoint. Run it inside {@code DatabaseAccess.write}, which undoes it whole if it fails.
 */
public final class SaveOperation implements SavedForms {
    private final Transaction transaction;
    private final KeyEditor editor;
    private final EntityWriter writer;
    private final Callbacks callbacks;
    private final List<SaveEntry> all = new ArrayList<>();
    private final IdentityHashMap<Object, SaveEntry> byObject = new IdentityHashMap<>(4);
    private final CopyGuard copies = new CopyGuard(all);
    private final EntitySession session;
    private @Nullable RelinkedVersions relinked;
    private boolean cascaded;

    public SaveOperation(EntitySession session, Transaction transaction) {
        this.transaction = transaction;
        this.editor = KeyEditor.of(transaction);
        this.writer = session.writer();
        this.callbacks = session.callbacks();
        this.session = session;
    }

    @SuppressWarnings("unchecked")
    public <T> List<T> run(List<T> roots, boolean insert) {
        roots.forEach(root -> meet(root, null, insert, null));
        for (int next = 0; next < all.size(); next++) {
            meetOwned(all.get(next));
        }
        write();
        all.forEach(this::finishOwn);
        // Owned entities come after their owners, whose copies need theirs.
        List<SaveEntry> order = cascaded ? CopyOrder.of(all, byObject) : all;
        for (int i = order.size() - 1; i >= 0; i--) {
            pointToCopies(order.get(i));
        }
        for (int i = all.size() - 1; i >= 0; i--) {
            settleCollections(all.get(i));
        }
        all.forEach(this::conclude);
        List<T> saved = new ArrayList<>(roots.size());
        roots.forEach(root -> saved.add((T) resultOf(root)));
        return saved;
    }

    @Override
    public Object idOf(LinkProperty link, Object element) {
        SaveEntry entry = byObject.get(LinkProperty.entityOf(element));
        Object id = entry != null ? entry.id() : link.idOf(element);
        if (id == null) {
            String target = link.target().type().getSimpleName();
            throw new InvalidDataAccessApiUsageException(
                    link.where() + " links to a " + target + " that has no id. Save the " + target + " first"
                            + (link.inverse
                                    ? ", or give the @Inverse cascade = SAVE."
                                    : ", or mark the link @Link(owned = true). To save it without owning it, use cascade = SAVE."));
        }
        return id;
    }

    @Override
    public Object resultOf(Object element) {
        Object entity = LinkProperty.entityOf(element);
        SaveEntry entry = byObject.get(entity);
        if (entry == null || entry.entity == entity) {
            return element;
        }
        return element instanceof Ref<?> ? Ref.of(entry.entity) : entry.entity;
    }

    /** Announces that a link of the caller's object is about to change from the other side. */
    private void relinking(Object entity, Object id) {
        SaveEntry entry = byObject.get(entity);
        if (entry == null || entry.untouched) {
            relinked = relinked == null ? new RelinkedVersions(session) : relinked;
            relinked.note(entity, id);
        }
    }

    private void write() {
        List<SaveEntry> written = new ArrayList<>(all);
        written.removeIf(each -> each.untouched);
        written.forEach(each -> copies.check(each, session));
        PropertyWriter rows = new PropertyWriter(this, session);
        LinkWriter links = new LinkWriter(this, this::relinking, session);
        long versionsTouched = writer.versionsTouched();
        try {
            writer.batchUndoneByCaller(() -> {
                writer.onMissingTarget((link, id) -> links.refuseMissing(written, link, id));
                if (written.size() > 1) {
                    writer.manyRows(() -> written.forEach(rows::write));
                } else {
                    written.forEach(rows::write);
                }
                written.forEach(each -> links.write(each, false));
                written.forEach(each -> links.write(each, true));
            });
        } catch (DuplicateValueException e) {
            throw new DuplicateKeyException(inJavaNames(e.entity(), e.attribute()) + e.getMessage(), e);
        } catch (BrokenLinkException e) {
            throw new DataIntegrityViolationException(inJavaNames(e.entity(), e.attribute()) + e.getMessage(), e);
        }
        if (writer.versionsTouched() != versionsTouched) {
            written.forEach(rows::refreshVersion);
        }
        if (relinked != null) {
            relinked.catchUp(editor);
        }
    }

    /** Introduces a message of the engine's with the property's own name, if it is stored under another. */
    private String inJavaNames(String entity, String attribute) {
        return Models.reachableFrom(all.stream()
                        .<EntityModel<?>>map(each -> each.model)
                        .distinct()
                        .toList())
                .stream()
                .filter(model -> model.name().equals(entity))
                .flatMap(model -> model.shape.accessors().stream())
                .filter(accessor -> accessor.storedName().equals(attribute))
                .map(Accessor::where)
                .filter(where -> !where.equals(entity + "." + attribute))
                .map(where -> where + ": ")
                .findFirst()
                .orElse("");
    }

    /** The holder is the entity to whose inverse the object has been added, if its own link has yet to say so. */
    private void meet(Object object, @Nullable LinkProperty via, boolean insert, @Nullable SaveEntry holder) {
        SaveEntry met = byObject.get(object);
        if (met != null) {
            if (holder != null && via != null) {
                pointBack(met, via.forward(), holder);
                touch(met);
            }
            return;
        }
        boolean untouched = via != null && holder == null && isUntouched(object);
        Object entity = untouched ? object : callbacks.call(Kind.BEFORE_CONVERT, object);
        EntityModel<?> model = session.links().modelOf(entity);
        session.define(model, transaction);
        SaveEntry entry = new SaveEntry(model, entity, via, editor);
        entry.insert = insert || (entity instanceof Persistable<?> persistable && persistable.isNew());
        identify(entry);
        if (holder != null && via != null) {
            pointBack(entry, via.forward(), holder);
        }
        entry.untouched = untouched;
        if (!untouched) {
            entry.entity = callbacks.call(Kind.BEFORE_SAVE, entry.entity);
        }
        byObject.put(object, entry);
        all.add(entry);
    }

    /** Sets a member's link in its object, which would otherwise undo the link with its next save. */
    private void pointBack(SaveEntry member, LinkProperty link, SaveEntry holder) {
        byObject.putIfAbsent(holder.entity, holder);
        member.claim(
                Objects.requireNonNull(member.model.link(link.accessor.name())).accessor,
                link.ref ? Refs.lazy(session.links(), link.target(), holder.id(), link) : holder.entity);
    }

    private void touch(SaveEntry entry) {
        if (entry.untouched) {
            entry.untouched = false;
            entry.entity = callbacks.call(Kind.BEFORE_SAVE, callbacks.call(Kind.BEFORE_CONVERT, entry.entity));
        }
    }

    private boolean isUntouched(Object entity) {
        EntityModel<?> model = session.links().modelOf(entity);
        return OwnedEdits.isUntouched(session.links(), model, entity)
                && session.exists(model, Objects.requireNonNull(model.id.storedOf(entity)));
    }

    private void identify(SaveEntry entry) {
        IdProperty property = entry.model.id;
        Object id = property.storedOf(entry.entity);
        if (id == null) {
            if (!property.isGenerated()) {
                throw new InvalidDataAccessApiUsageException(
                        property.accessor().where() + " has no value, and only a Long,"
                                + " an Integer, a UUID or a String is generated. Set it before saving.");
            }
            id = writer.newId(session.binding(entry.model).required());
            entry.insert = true;
            entry.claim(property.accessor(), property.toJava(id));
        }
        entry.identify(id);
    }

    private void meetOwned(SaveEntry owner) {
        for (int i = 0; i < owner.collections.length; i++) {
            LinkProperty link = owner.model.links.get(i);
            if (link.many) {
                TrackedLinks tracked = track(owner, link);
                owner.collections[i] = tracked;
                if (link.saves) {
                    meetMembers(owner, link, tracked);
                }
            } else if (link.saves) {
                meetTarget(owner, link, link.accessor.get(owner.entity), true);
            }
        }
    }

    private void meetMembers(SaveEntry owner, LinkProperty link, TrackedLinks tracked) {
        Set<Object> added = link.inverse ? Collections.newSetFromMap(new IdentityHashMap<>()) : Set.of();
        if (link.inverse) {
            added.addAll(tracked.pending().entries());
        }
        for (Object element : tracked.held(session.side(link, owner.id()))) {
            meetTarget(owner, link, element, link.inverse && added.contains(element));
        }
    }

    private void meetTarget(SaveEntry owner, LinkProperty link, @Nullable Object element, boolean added) {
        Object target = element == null ? null : LinkProperty.entityOf(element);
        if (target != null) {
            cascaded |= !link.owned;
            boolean astray = added && link.inverse && !link.forward().many && !leadsTo(owner, link.forward(), target);
            meet(target, link, false, astray ? owner : null);
        }
    }

    private boolean leadsTo(SaveEntry holder, LinkProperty link, Object member) {
        LinkProperty own =
                Objects.requireNonNull(session.links().modelOf(member).link(link.accessor.name()));
        Object element = own.accessor.get(member);
        return element != null
                && (byObject.get(LinkProperty.entityOf(element)) == holder
                        || holder.id().equals(link.idOf(element)));
    }

    private TrackedLinks track(SaveEntry owner, LinkProperty link) {
        Object value = link.accessor.get(owner.entity);
        TrackedLinks loaded = value instanceof Collection<?> collection ? TrackedLinks.shownBy(collection) : null;
        if (loaded != null && loaded.members().belongTo(session.links(), link, owner.id())) {
            return loaded;
        }
        if (loaded != null) {
            copies.holds(owner, link, loaded.members());
        }
        TrackedLinks tracked = LazyCollections.of(session.links(), link, owner.id());
        if (value instanceof Collection<?> plain && !(link.inverse && plain.isEmpty())) {
            tracked.adopt(plain);
        }
        return tracked;
    }

    private void finishOwn(SaveEntry entry) {
        VersionProperty version = entry.model.version;
        if (version != null && entry.storedVersion != null) {
            Object value = version.property().mapper().read(entry.storedVersion);
            if (!value.equals(version.accessor().get(entry.entity))) {
                entry.claim(version.accessor(), value);
            }
        }
        for (LargeProperty large : entry.model.largeObjects) {
            Object given = large.accessor().get(entry.entity);
            Object own = session.largeHandles().of(large, entry.id());
            if (!own.equals(given)) {
                if (given != null) {
                    LargeHandles.copy(given, own);
                }
                entry.claim(large.accessor(), own);
            }
        }
        for (int i = 0; i < entry.collections.length; i++) {
            LinkProperty link = entry.model.links.get(i);
            TrackedLinks tracked = entry.collections[i];
            Object value = link.accessor.get(entry.entity);
            if (tracked != null && tracked != value) {
                entry.attach(link.accessor, tracked);
            } else if (value instanceof Ref<?> ref && (!ref.isLoaded() || closesCycleOfRecords(link))) {
                entry.attach(link.accessor, Refs.lazy(session.links(), link.target(), idOf(link, ref), link));
            }
        }
    }

    /** Two records cannot hold each other's final copies, so the inverse gets a Ref that loads its own. */
    private static boolean closesCycleOfRecords(LinkProperty link) {
        return link.inverse
                && link.saves
                && link.owner.type().isRecord()
                && link.target().type().isRecord();
    }

    private void pointToCopies(SaveEntry entry) {
        for (LinkProperty link : entry.model.links) {
            Object value = link.many ? null : link.accessor.get(entry.entity);
            Object result = value == null ? null : resultOf(value);
            if (result != null && result != value) {
                entry.claim(link.accessor, result);
            }
        }
    }

    private void settleCollections(SaveEntry entry) {
        for (TrackedLinks tracked : entry.collections) {
            LinkProperty link = tracked == null ? null : tracked.members().property;
            if (tracked != null && link != null && (tracked.changed() || link.saves)) {
                editor.onUndo(tracked.saved(this));
                if (link.accessor.get(entry.entity) != tracked) {
                    // A record's constructor has copied the members as they were before they had ids.
                    entry.attach(link.accessor, tracked);
                }
            }
        }
        for (TrackedLinks tracked : entry.collections) {
            if (tracked != null) {
                tracked.members().heldBy(entry.entity);
            }
        }
    }

    private void conclude(SaveEntry entry) {
        Baselines baselines = session.links().baselines();
        Object entity = entry.entity;
        boolean remembered = baselines.has(entity);
        if (entry.untouched ? !remembered : remembered || entry.via != null || entry.model.isSavedByCascade()) {
            baselines.remember(entry.model, entity);
            editor.onUndo(() -> baselines.forget(entity));
        }
        if (!entry.untouched) {
            CopyGuard.saved(entry);
            entry.entity = callbacks.call(Kind.AFTER_SAVE, entity);
        }
    }
}
