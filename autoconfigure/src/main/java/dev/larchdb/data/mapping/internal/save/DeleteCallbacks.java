package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.lifecycle.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Spool;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the callbacks around a delete of any number of entities: all those before it, and then all those after it.
 *
 * <p>Both get the entities as they were when the delete began. They get the same objects if those fit in the queries'
 * memory, and otherwise each is loaded twice.
 */
final class DeleteCallbacks {
    /** So many entities are loaded together, and held whatever they weigh. */
    static final int BATCH = 32;

    /** What a loaded object is taken to weigh for each key that was read to make it. */
    private static final int BYTES_PER_KEY = 256;

    private final EntityModel<?> model;
    private final EntitySession unchanged;
    private final Spool<Object> ids;
    private final Reservation memory;
    private @Nullable List<Object> announced;

    DeleteCallbacks(EntitySession session, EntityModel<?> model, Spool<Object> ids, Scratch scratch) {
        this.model = model;
        this.unchanged = session.frozen();
        this.ids = ids;
        this.memory = scratch.reservation();
    }

    void before() {
        if (unchanged.callbacks().concern(Kind.BEFORE_DELETE, model)) {
            announced = callEach(Kind.BEFORE_DELETE);
        }
    }

    void after() {
        if (announced != null) {
            announced.forEach(entity -> unchanged.callbacks().call(Kind.AFTER_DELETE, entity));
        } else if (unchanged.callbacks().concern(Kind.AFTER_DELETE, model)) {
            callEach(Kind.AFTER_DELETE);
        }
    }

    /** Returns what the callbacks returned, or null if that was too much to hold. */
    private @Nullable List<Object> callEach(Kind kind) {
        List<Object> results = new ArrayList<>();
        boolean whole = true;
        unchanged.clear();
        Feed<Object> left = ids.read();
        for (List<Object> batch = batch(left); !batch.isEmpty(); batch = batch(left)) {
            long keysRead = unchanged.keys().keysRead();
            List<?> loaded = unchanged.loader().entities(model, batch);
            boolean fits = memory.grow(BYTES_PER_KEY * (unchanged.keys().keysRead() - keysRead));
            loaded.forEach(entity -> results.add(unchanged.callbacks().call(kind, entity)));
            if (!fits) {
                whole = false;
                results.clear();
                unchanged.clear();
                memory.close();
            }
        }
        return whole ? results : null;
    }

    private static List<Object> batch(Feed<Object> ids) {
        List<Object> batch = new ArrayList<>(BATCH);
        for (Object id; batch.size() < BATCH && (id = ids.next()) != null; ) {
            batch.add(id);
        }
        return batch;
    }
}
