package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.lifecycle.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Spool;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Deletes entities together, so that required links among them do not matter. It loads them only for their callbacks.
 *
 * <p>Run it inside {@code DatabaseAccess.write}, which undoes it whole if it fails.
 */
public final class DeleteOperation {
    private record Doomed(EntityModel<?> model, Object id) {}

    private final Keys keys;
    private final EntitySession session;
    private final EntityWriter writer;
    private final Callbacks callbacks;

    public DeleteOperation(EntitySession session) {
        this.session = session;
        this.keys = session.keys();
        this.writer = session.writer();
        this.callbacks = session.callbacks();
    }

    /** Deletes those of some objects that are stored, and returns how many. */
    public long entities(List<?> objects) {
        List<Doomed> doomed = new ArrayList<>();
        List<Object> announced = new ArrayList<>();
        for (Object object : objects) {
            EntityModel<?> model = session.links().modelOf(object);
            Object id = model.id.storedOf(object);
            if (id != null && isCurrent(model, id, object)) {
                doomed.add(new Doomed(model, id));
                announced.add(object);
            }
        }
        announced.replaceAll(object -> callbacks.call(Kind.BEFORE_DELETE, object));
        delete(doomed);
        announced.forEach(object -> callbacks.call(Kind.AFTER_DELETE, object));
        return doomed.size();
    }

    /** Deletes those entities of a class that exist among any number of distinct stored ids, and returns how many. */
    public long ids(EntityModel<?> model, Consumer<Consumer<Object>> source) {
        try (Scratch scratch = keys.scratch()) {
            Spool<Object> ids = scratch.spool(ValueForm.VALUE);
            source.accept(id -> {
                if (session.exists(model, id)) {
                    ids.add(id);
                }
            });
            if (ids.size() == 0) {
                return 0;
            } else if (!callbacks.concernDeletes(model)) {
                return writer.deleteEach(session.binding(model).required(), ids);
            } else if (ids.size() <= DeleteCallbacks.BATCH) {
                List<Object> few = new ArrayList<>();
                ids.read().drain(few::add);
                return entities(session.loader().entities(model, few));
            }
            DeleteCallbacks around = new DeleteCallbacks(session, model, ids, scratch);
            around.before();
            writer.deleteEach(session.binding(model).required(), ids);
            around.after();
            return ids.size();
        }
    }

    public long all(EntityModel<?> model) {
        StoredType type = session.binding(model).stored;
        if (type == null) {
            return 0;
        }
        return !callbacks.concernDeletes(model)
                ? writer.deleteAll(type)
                : ids(model, each -> {
                    try (IdCursor ids = new EntityReader(keys).ids(type)) {
                        for (Object id = ids.next(); id != null; id = ids.next()) {
                            each.accept(id);
                        }
                    }
                });
    }

    /** Checks a version before anything is deleted, because deleting one entity can raise another's. */
    private boolean isCurrent(EntityModel<?> model, Object id, Object object) {
        if (model.version != null) {
            Long claimed = model.version.of(object);
            Long found = session.storedVersion(model, id);
            if (!Objects.equals(claimed, found)) {
                throw PropertyWriter.stale(model, id, claimed, found);
            }
        }
        return session.exists(model, id);
    }

    private void delete(List<Doomed> doomed) {
        writer.batchUndoneByCaller(() -> doomed.forEach(
                each -> writer.delete(session.binding(each.model()).required(), each.id())));
    }
}
