package dev.larchdb.jpa.internal.copy;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.hibernate.FlushMode;
import org.hibernate.Session;
import org.hibernate.SessionFactory;

/** One copy of all entities of a persistence unit. It has a page of them in memory at a time, with what those lead to. */
final class UnitCopy {
    private static final Log LOG = LogFactory.getLog(ExistingData.class);
    private static final int PAGE = 256;
    private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final EntityMappings mappings;
    private final EntitySession target;
    private final Session source;
    private long reportedAt = System.nanoTime();

    private UnitCopy(EntityMappings mappings, EntitySession target, Session source) {
        this.mappings = mappings;
        this.target = target;
        this.source = source;
    }

    /** Reads in the connection's transaction, which it then rolls back, and returns the number of entities. */
    static long run(
            EntityMappings mappings, EntitySession target, EntityManagerFactory hibernate, Connection connection) {
        try (Session source = hibernate
                .unwrap(SessionFactory.class)
                .withOptions()
                .connection(connection)
                .openSession()) {
            source.setDefaultReadOnly(true);
            source.setHibernateFlushMode(FlushMode.MANUAL);
            source.beginTransaction();
            try {
                return target.writer().restore(new UnitCopy(mappings, target, source)::copy);
            } finally {
                source.getTransaction().rollback();
            }
        }
    }

    private long copy() {
        EntityCopy entities = new EntityCopy(mappings, target);
        long all = 0;
        for (EntityMapping root : mappings.roots()) {
            long expected = read(root, entities::insert);
            long stored = target.count(root.model);
            if (stored != expected) {
                throw new PersistenceException("The old database counts " + expected + " of " + root.model.name()
                        + ", but gave " + stored + ". Stop whatever writes to it, and start again.");
            }
            LOG.info("Copied " + stored + " of " + root.model.name() + ".");
            all += stored;
        }
        for (EntityMapping root : mappings.roots()) {
            if (mappings.all().stream()
                    .filter(each -> each.hierarchy == root.hierarchy)
                    .anyMatch(each -> each.toMany.stream().anyMatch(slot -> EntityCopy.waitsForMembers(each, slot)))) {
                read(root, entities::adoptMembers);
            }
        }
        entities.requireAllLinks();
        return all;
    }

    /** Hands on each entity of a hierarchy, and returns how many the source counts. */
    private long read(EntityMapping root, Consumer<Object> action) {
        String from = " from " + source.getMetamodel().entity(root.type()).getName() + " e";
        long count = source.createSelectionQuery("select count(*)" + from, Long.class)
                .getSingleResult();
        long done = 0;
        try (Stream<Object> rows = source.createSelectionQuery("select e" + from, Object.class)
                .setFetchSize(PAGE)
                .getResultStream()) {
            List<Object> page = new ArrayList<>();
            for (Iterator<Object> each = rows.iterator(); each.hasNext(); ) {
                page.add(each.next());
                // Asking whether there are more would load the next entity into the context that is then cleared.
                if (page.size() == PAGE) {
                    done += drain(page, action);
                    report(root, done, count);
                }
            }
            drain(page, action);
        }
        return count;
    }

    private int drain(List<Object> page, Consumer<Object> action) {
        int size = page.size();
        page.forEach(action);
        page.clear();
        source.clear();
        return size;
    }

    private void report(EntityMapping root, long done, long count) {
        if (System.nanoTime() - reportedAt > PROGRESS_NANOS) {
            reportedAt = System.nanoTime();
            LOG.info("Copying " + root.model.name() + ": " + done + " of " + count + ".");
        }
    }
}
