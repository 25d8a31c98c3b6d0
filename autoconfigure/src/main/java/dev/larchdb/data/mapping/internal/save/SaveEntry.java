package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entity on its way to a row. Whatever it changes in the caller's object is taken back if the write is undone. */
final class SaveEntry {
    final EntityModel<?> model;

    /** The owned or cascading link through which the entity was reached, or null if the caller passed it. */
    final @Nullable LinkProperty via;

    /** The collections of the links to many, in the order of the model's links. */
    final @Nullable TrackedLinks[] collections;

    /** The object in its latest form: the caller's, or a copy if that is immutable. */
    Object entity;

    /** Whether the entity must not exist yet. */
    boolean insert;

    /** Whether the entity was reached through a link and has not been edited, so that only what it holds in turn may need writing. */
    boolean untouched;

    @Nullable
    Object storedVersion;

    private final KeyEditor editor;
    private @Nullable Object id;

    SaveEntry(EntityModel<?> model, Object entity, @Nullable LinkProperty via, KeyEditor editor) {
        this.model = model;
        this.entity = entity;
        this.via = via;
        this.editor = editor;
        this.collections = new TrackedLinks[model.links.size()];
    }

    Object id() {
        return Objects.requireNonNull(id);
    }

    void identify(Object storedId) {
        id = storedId;
    }

    /** Tells whether a link leads back to the owner. The one that holds the entity now counts, not what that says. */
    boolean isWayBack(LinkProperty link) {
        return link.inverse && via != null && !via.inverse && via.forward() == link.forward();
    }

    /** Sets an id, a version or an owned target, which are true only if the write commits. */
    void claim(Accessor accessor, Object value) {
        Object bean = entity;
        Object before = accessor.get(bean);
        entity = accessor.with(bean, value);
        if (entity == bean) {
            boolean primitive = accessor.type().isPrimitive();
            editor.onUndo(() -> {
                Object now = accessor.get(bean);
                if (primitive ? value.equals(now) : value == now) {
                    accessor.set(bean, before);
                }
            });
        }
    }

    /** Puts a lazy collection or Ref in place. It stays after an undo, since the caller may have edited it by then. */
    void attach(Accessor accessor, Object lazy) {
        entity = accessor.set(entity, lazy);
    }
}
