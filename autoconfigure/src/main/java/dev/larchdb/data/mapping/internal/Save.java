package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.value.Accessor;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Persistable;

/**
 * Saves some entities and all that they own, without recursion.
 *
 * <p>All of them get their ids before any is written, so they may link to each other in any order. Rows come before
 * links, and a {@code @Link} before an {@code @Inverse}, which then finds its work done if both sides were changed.
 */
final class Save {
    private final Entities entities;
    private final Transaction transaction;
    private final KeyEditor editor;
    private final EntityWriter writer;
    private final Callbacks callbacks;
    private final List<Saving> all = new ArrayList<>();
    private final IdentityHashMap<Object, Saving> byObject = new IdentityHashMap<>(4);
    private final Copies copies = new Copies(all);
    private Load stored;
    private @Nullable Relinked relinked;

    Save(Entities entities, Transaction transaction) {
        this.entities = entities;
        this.transaction = transaction;
        this.editor = KeyEditor.of(transaction);
        this.writer = new EntityWriter(editor);
        this.callbacks = entities.callbacks();
        this.stored = entities.load(transaction);
    }

    @SuppressWarnings("unchecked")
    <T> List<T> run(List<T> roots, boolean insert) {
        roots.forEach(root -> meet(root, null, insert));
        for (int next = 0; next < all.size(); next++) {
            meetOwned(all.get(next));
        }
        write();
        all.forEach(this::finishOwn);
        // Owned entities come after their owners, whose copies need theirs.
        for (int i = all.size() - 1; i >= 0; i--) {
            pointToCopies(all.get(i));
        }
        for (int i = all.size() - 1; i >= 0; i--) {
            settleCollections(all.get(i));
        }
        all.forEach(this::conclude);
        List<T> saved = new ArrayList<>(roots.size());
        roots.forEach(root -> saved.add((T) resultOf(root)));
        return saved;
    }

    /** Returns the stored id of an element of a link, which may be getting it in this save. */
    Object idOf(LinkProperty link, Object element) {
        Saving saving = byObject.get(LinkProperty.entityOf(element));
        Object id = saving != null ? saving.id() : link.idOf(element);
        if (id == null) {
            String target = link.target().type().getSimpleName();
            throw new InvalidDataAccessApiUsageException(
                    link.where() + " links to a " + target + " that has no id. Save the " + target + " first"
                            + (link.inverse ? "." : ", or mark the link @Link(owned = true)."));
        }
        return id;
    }

    /** Returns an element as it is after this save: itself, or its copy if it is immutable. */
    Object resultOf(Object element) {
        Object entity = LinkProperty.entityOf(element);
        Saving saving = byObject.get(entity);
        if (saving == null || saving.entity == entity) {
            return element;
        }
        return element instanceof Ref<?> ? Ref.of(saving.entity) : saving.entity;
    }

    /** Announces that a link of the caller's object is about to change from the other side. */
    void relinking(Object entity, Object id) {
        Saving saving = byObject.get(entity);
        if (saving == null || saving.untouched) {
            relinked = relinked == null ? new Relinked(entities, stored) : relinked;
            relinked.note(entity, id);
        }
    }

    private void write() {
        List<Saving> written = new ArrayList<>(all);
        written.removeIf(each -> each.untouched);
        written.forEach(each -> copies.check(each, entities, stored));
        RowWriter rows = new RowWriter(this, writer, stored);
        LinkWriter links = new LinkWriter(this, writer, stored);
        try {
            writer.batch(() -> {
                written.forEach(rows::write);
                written.forEach(each -> links.write(each, false));
                written.forEach(each -> links.write(each, true));
                return true;
            });
        } catch (DuplicateValueException e) {
            throw new DuplicateKeyException(inJavaNames(e.entity(), e.attribute()) + e.getMessage(), e);
        } catch (BrokenLinkException e) {
            throw new DataIntegrityViolationException(inJavaNames(e.entity(), e.attribute()) + e.getMessage(), e);
        }
        if (links.wrote() || all.size() > 1) {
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
                .filter(accessor -> accessor.property().getStoredName().equals(attribute))
                .map(Accessor::where)
                .filter(where -> !where.equals(entity + "." + attribute))
                .map(where -> where + ": ")
                .findFirst()
                .orElse("");
    }

    private void meet(Object object, @Nullable LinkProperty via, boolean insert) {
        if (byObject.containsKey(object)) {
            return;
        }
        boolean untouched = via != null && isUntouched(object);
        Object entity = untouched ? object : callbacks.call(Kind.BEFORE_CONVERT, object);
        EntityModel<?> model = entities.modelOf(entity);
        if (!stored.binding(model).complete) {
            // The transaction began before the class was met.
            entities.schema().define(model, transaction);
            stored = entities.load(transaction);
        }
        Saving saving = new Saving(model, entity, via, editor);
        saving.insert = insert || (entity instanceof Persistable<?> persistable && persistable.isNew());
        identify(saving);
        saving.untouched = untouched;
        if (!untouched) {
            saving.entity = callbacks.call(Kind.BEFORE_SAVE, saving.entity);
        }
        byObject.put(object, saving);
        all.add(saving);
    }

    private boolean isUntouched(Object entity) {
        EntityModel<?> model = entities.modelOf(entity);
        return OwnedEdits.isUntouched(entities, model, entity)
                && stored.exists(model, Objects.requireNonNull(model.id.storedOf(entity)));
    }

    private void identify(Saving saving) {
        IdProperty property = saving.model.id;
        Object id = property.storedOf(saving.entity);
        if (id == null) {
            if (!property.isGenerated()) {
                throw new InvalidDataAccessApiUsageException(
                        property.accessor().where() + " has no value, and only a Long,"
                                + " an Integer, a UUID or a String is generated. Set it before saving.");
            }
            id = writer.newId(stored.binding(saving.model).required());
            saving.insert = true;
            saving.claim(property.accessor(), property.toJava(id));
        }
        saving.identify(id);
    }

    private void meetOwned(Saving owner) {
        for (int i = 0; i < owner.collections.length; i++) {
            LinkProperty link = owner.model.links.get(i);
            if (link.many) {
                TrackedLinks tracked = track(owner, link);
                owner.collections[i] = tracked;
                if (link.owned) {
                    tracked.held(stored.side(link, owner.id())).forEach(element -> meetTarget(link, element));
                }
            } else if (link.owned) {
                meetTarget(link, link.accessor.get(owner.entity));
            }
        }
    }

    private void meetTarget(LinkProperty link, @Nullable Object element) {
        Object target = element == null ? null : LinkProperty.entityOf(element);
        if (target != null) {
            meet(target, link, false);
        }
    }

    private TrackedLinks track(Saving owner, LinkProperty link) {
        Object value = link.accessor.get(owner.entity);
        TrackedLinks loaded = value instanceof Collection<?> collection ? TrackedLinks.shownBy(collection) : null;
        if (loaded != null && loaded.members().belongTo(entities, link, owner.id())) {
            return loaded;
        }
        if (loaded != null) {
            copies.holds(owner, link, loaded.members());
        }
        TrackedLinks tracked = new Members(entities, link, owner.id()).newCollection();
        if (value instanceof Collection<?> plain && !(link.inverse && plain.isEmpty())) {
            tracked.adopt(plain);
        }
        return tracked;
    }

    private void finishOwn(Saving saving) {
        VersionProperty version = saving.model.version;
        if (version != null && saving.storedVersion != null) {
            Object value = version.property().mapper().read(saving.storedVersion);
            if (!value.equals(version.accessor().get(saving.entity))) {
                saving.claim(version.accessor(), value);
            }
        }
        for (LargeProperty large : saving.model.largeObjects) {
            Object given = large.accessor().get(saving.entity);
            Object own = large.handle(entities, saving.id());
            if (!own.equals(given)) {
                if (given != null) {
                    large.copy(given, own);
                }
                saving.claim(large.accessor(), own);
            }
        }
        for (int i = 0; i < saving.collections.length; i++) {
            LinkProperty link = saving.model.links.get(i);
            TrackedLinks tracked = saving.collections[i];
            Object value = link.accessor.get(saving.entity);
            if (tracked != null && tracked != value) {
                saving.attach(link.accessor, tracked);
            } else if (value instanceof Ref<?> ref && !ref.isLoaded()) {
                saving.attach(link.accessor, entities.ref(link.target(), idOf(link, ref), link));
            }
        }
    }

    private void pointToCopies(Saving saving) {
        for (LinkProperty link : saving.model.links) {
            Object value = link.many ? null : link.accessor.get(saving.entity);
            Object result = value == null ? null : resultOf(value);
            if (result != null && result != value) {
                saving.claim(link.accessor, result);
            }
        }
    }

    private void settleCollections(Saving saving) {
        for (TrackedLinks tracked : saving.collections) {
            LinkProperty link = tracked == null ? null : tracked.members().property;
            if (tracked != null && link != null && (tracked.changed() || link.owned)) {
                editor.onUndo(tracked.saved(this));
                if (link.accessor.get(saving.entity) != tracked) {
                    // A record's constructor has copied the members as they were before they had ids.
                    saving.attach(link.accessor, tracked);
                }
            }
        }
        for (TrackedLinks tracked : saving.collections) {
            if (tracked != null) {
                tracked.members().heldBy(saving.entity);
            }
        }
    }

    private void conclude(Saving saving) {
        Baselines baselines = entities.baselines();
        Object entity = saving.entity;
        boolean remembered = baselines.has(entity);
        if (saving.untouched ? !remembered : remembered || saving.via != null) {
            baselines.remember(saving.model, entity);
            editor.onUndo(() -> baselines.forget(entity));
        }
        if (!saving.untouched) {
            Copies.saved(saving);
            saving.entity = callbacks.call(Kind.AFTER_SAVE, entity);
        }
    }
}
