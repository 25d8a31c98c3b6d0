package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.IdentityHashMap;
import java.util.Objects;

/**
 * Versioned objects whose link to one entity a save changes from the other side.
 *
 * <p>That raises the stored version. An object that was current, and that the caller has changed to match, is still
 * current, so it gets the new version. Any other stays stale, since saving it would undo the link.
 */
final class RelinkedVersions {
    private final EntitySession session;
    private final IdentityHashMap<Object, Object> ids = new IdentityHashMap<>(2);

    RelinkedVersions(EntitySession session) {
        this.session = session;
    }

    /** Takes note of an entity just before its link changes. */
    void note(Object entity, Object id) {
        EntityModel<?> model = session.links().modelOf(entity);
        VersionProperty version = model.version;
        if (version != null && Objects.equals(version.of(entity), session.storedVersion(model, id))) {
            ids.put(entity, id);
        }
    }

    void catchUp(KeyEditor editor) {
        ids.forEach((entity, id) -> {
            EntityModel<?> model = session.links().modelOf(entity);
            VersionProperty version = Objects.requireNonNull(model.version);
            Long now = session.storedVersion(model, id);
            if (now != null && model.links.stream().allMatch(link -> agrees(link, entity, id))) {
                new SaveEntry(model, entity, null, editor)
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
                target == null ? null : link.idOf(target),
                session.side(link, id).idAt(0));
    }
}
