package dev.larchdb.data.mapping.internal;

import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Versioned objects whose link to one entity a save changes from the other side.
 *
 * <p>That raises the stored version. An object that was current, and that the caller has changed to match, is still
 * current, so it gets the new version. Any other stays stale, since saving it would undo the link.
 */
final class Relinked {
    private final Entities entities;
    private final Load stored;
    private final IdentityHashMap<Object, Object> ids = new IdentityHashMap<>(2);

    Relinked(Entities entities, Load stored) {
        this.entities = entities;
        this.stored = stored;
    }

    /** Takes note of an entity just before its link changes. */
    void note(Object entity, Object id) {
        EntityModel<?> model = entities.modelOf(entity);
        VersionProperty version = model.version;
        if (version != null && Objects.equals(version.of(entity), storedVersion(model, version, id))) {
            ids.put(entity, id);
        }
    }

    void catchUp(KeyEditor editor) {
        ids.forEach((entity, id) -> {
            EntityModel<?> model = entities.modelOf(entity);
            VersionProperty version = Objects.requireNonNull(model.version);
            Long now = storedVersion(model, version, id);
            if (now != null && model.links.stream().allMatch(link -> agrees(link, entity, id))) {
                new Saving(model, entity, null, editor)
                        .claim(version.accessor(), version.property().mapper().read(now));
            }
        });
    }

    private boolean agrees(LinkProperty link, Object entity, Object id) {
        if (link.many || link.inverse) {
            return true;
        }
        Object target = link.accessor.get(entity);
        return Objects.equals(
                target == null ? null : link.idOf(target), stored.side(link, id).idAt(0));
    }

    private @Nullable Long storedVersion(EntityModel<?> model, VersionProperty version, Object id) {
        return RowWriter.storedVersion(stored, model, version, id);
    }
}
