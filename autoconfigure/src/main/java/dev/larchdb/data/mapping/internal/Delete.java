package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.Callbacks.Kind;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.EntityWriter;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/** Deletes entities together, so that required links among them do not matter. It loads them only for callbacks. */
final class Delete {
    private record Doomed(EntityModel<?> model, Object id) {}

    private final Entities entities;
    private final Load stored;
    private final EntityWriter writer;
    private final Callbacks callbacks;

    Delete(Entities entities, Transaction transaction) {
        this.entities = entities;
        this.stored = entities.load(transaction);
        this.writer = new EntityWriter(KeyEditor.of(transaction));
        this.callbacks = entities.callbacks();
    }

    /** Deletes those of some objects that are stored, and returns how many. */
    long entities(List<?> objects) {
        List<Doomed> doomed = new ArrayList<>();
        List<Object> announced = new ArrayList<>();
        for (Object object : objects) {
            EntityModel<?> model = entities.modelOf(object);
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

    long ids(EntityModel<?> model, Collection<Object> ids) {
        if (hasCallbacks()) {
            return entities(stored.entities(model, List.copyOf(ids)));
        }
        List<Doomed> doomed = ids.stream()
                .filter(id -> stored.exists(model, id))
                .map(id -> new Doomed(model, id))
                .toList();
        delete(doomed);
        return doomed.size();
    }

    long all(EntityModel<?> model) {
        if (hasCallbacks()) {
            return entities(stored.all(model));
        }
        StoredEntity type = stored.binding(model).stored;
        return type == null ? 0 : writer.deleteAll(type);
    }

    /** Checks a version before anything is deleted, because deleting one entity can raise another's. */
    private boolean isCurrent(EntityModel<?> model, Object id, Object object) {
        if (model.version != null) {
            Long claimed = model.version.of(object);
            Long found = RowWriter.storedVersion(stored, model, model.version, id);
            if (!Objects.equals(claimed, found)) {
                throw RowWriter.stale(model, id, claimed, found);
            }
        }
        return stored.exists(model, id);
    }

    private void delete(List<Doomed> doomed) {
        writer.batch(() -> {
            doomed.forEach(each -> writer.delete(stored.binding(each.model()).required(), each.id()));
            return true;
        });
    }

    private boolean hasCallbacks() {
        return callbacks.has(Kind.BEFORE_DELETE) || callbacks.has(Kind.AFTER_DELETE);
    }
}
