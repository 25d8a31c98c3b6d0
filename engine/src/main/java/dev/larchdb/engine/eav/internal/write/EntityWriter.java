package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Spool;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Changes entities in a transaction, for one thread. A call that fails leaves nothing of itself.
 *
 * <p>After a write the row holds the id and the version that were stored.
 */
public final class EntityWriter {
    private final KeyEditor editor;
    private final LooseEnds looseEnds;
    private final GraphEditor graph;
    private final RowEncoder rows;
    private int depth;
    private boolean undoneByCaller;

    public EntityWriter(KeyEditor editor) {
        KeyWriter scratch = new KeyWriter();
        this.editor = editor;
        this.looseEnds = new LooseEnds(editor);
        this.graph = new GraphEditor(editor, scratch, looseEnds);
        this.rows = new RowEncoder(editor, scratch, graph, looseEnds);
    }

    /**
     * Runs work as one atomic step. Only when the outermost batch ends must targets exist, required links be set
     * and unique values be unique, and only then are owned targets deleted that nothing owns any more.
     */
    public <T> T batch(Supplier<T> work) {
        depth++;
        try {
            return undoneByCaller ? step(work) : editor.atomically(() -> step(work));
        } finally {
            if (--depth == 0) {
                looseEnds.clear();
            }
        }
    }

    /**
     * Runs an outermost batch in which nothing takes a savepoint. So if any call in it fails, the caller must return to
     * a savepoint of its own or give up the transaction.
     */
    public void batchUndoneByCaller(Runnable work) {
        undoneByCaller = true;
        try {
            batch(() -> {
                work.run();
                return true;
            });
        } finally {
            undoneByCaller = false;
        }
    }

    /**
     * Runs inserts and updates of rows within {@link #batchUndoneByCaller}, and writes their index entries and inverses in
     * the order of those keys. Until it returns, nothing else may be written, and no index or inverse be read.
     */
    public void manyRows(Runnable rows) {
        graph.sortingEdits(rows);
    }

    /** Until this batch ends, lets a caller throw its own refusal of a link to an id that no entity has. */
    public void onMissingTarget(BiConsumer<StoredLink, Object> refusal) {
        looseEnds.onMissingTarget(refusal);
    }

    /** Counts the versions that links have raised and deletes have removed. While it stands, those of rows are current. */
    public long versionsTouched() {
        return graph.versionsTouched();
    }

    /** Runs a batch that stores versions as they are given, and needs no memory for targets that come later. */
    public <T> T restore(Supplier<T> work) {
        return batch(() -> {
            looseEnds.startRestoring();
            return work.get();
        });
    }

    public Object newId(StoredType type) {
        return IdSequences.generate(editor, type);
    }

    /** Inserts an entity, with a generated id if the row has none. */
    public void insert(Row row) {
        StoredType type = current(row.type());
        Object id = row.hasId() ? row.id() : newId(type);
        EncodedRow stored = batch(() -> rows.insert(row, id));
        row.id(id);
        reportVersion(row, stored);
    }

    /** Changes an entity of the row's type or a subtype. A version in the row must be the stored one. */
    public void update(Row row) {
        StoredType type = current(row.type());
        byte[] id = type.encodeId(row.id());
        EncodedRow before = EncodedRow.readForChange(editor, type, id);
        if (before == null || !before.type().isA(type)) {
            StoredAttribute version = type.version();
            if (version != null && row.get(version.slot()) != null) {
                throw new StaleVersionException(type.describe(id)
                        + " has a version but is not stored, so it may have been deleted. To insert it, clear the"
                        + " version.");
            }
            throw missing(type, id);
        }
        reportVersion(row, batch(() -> rows.update(row, before)));
    }

    /** Inserts or updates, and tells whether it inserted. */
    public boolean save(Row row) {
        EncodedRow before = row.hasId()
                ? EncodedRow.readForChange(
                        editor, current(row.type()), row.type().encodeId(row.id()))
                : null;
        if (before == null) {
            insert(row);
        } else {
            reportVersion(row, batch(() -> rows.update(row, before)));
        }
        return before == null;
    }

    public boolean delete(StoredType type, Object id) {
        return delete(type, id, null);
    }

    /** Deletes an entity and what it owns, unlinks it everywhere, and tells whether it existed. */
    public boolean delete(StoredType type, Object id, @Nullable Long expectedVersion) {
        EncodedRow stored = EncodedRow.readForChange(editor, current(type), type.encodeId(id));
        if (stored == null || !stored.type().isA(type)) {
            return false;
        }
        RowEncoder.requireVersion(stored, expectedVersion);
        return batch(() -> {
            graph.delete(stored);
            return true;
        });
    }

    /** Deletes all entities of a type and its subtypes, and returns how many there were. */
    public long deleteAll(StoredType type) {
        return batch(() -> {
            byte[] prefix = current(type).extentPrefix();
            long count = Ranges.count(editor, prefix);
            try (Cursor ids = Ranges.under(editor, prefix)) {
                while (ids.next()) {
                    deleteOneOfMany(type, Ranges.rest(ids, prefix.length));
                }
            }
            return count;
        });
    }

    /** Deletes together those of any number of entities that exist, and returns how many ids it was given. */
    public long deleteEach(StoredType type, Spool<Object> ids) {
        current(type);
        return batch(() -> {
            ids.read().drain(id -> deleteOneOfMany(type, type.encodeId(id)));
            return ids.size();
        });
    }

    /** Sets a to-one link, adds to a set or appends to a list, and tells whether that changed anything. */
    public boolean link(StoredLink link, Object ownerId, Object targetId) {
        byte[] owner = existing(link.owner(), ownerId);
        byte[] target = encodeTarget(link, targetId);
        return batch(() -> graph.link(link, owner, target));
    }

    /** Removes every occurrence of a target, and tells whether there was one. */
    public boolean unlink(StoredLink link, Object ownerId, Object targetId) {
        byte[] owner = current(link.owner()).encodeId(ownerId);
        byte[] target = link.target().encodeId(targetId);
        return batch(() -> graph.unlink(link, owner, target));
    }

    /** Makes these an owner's targets, writing only the difference. */
    public void setTargets(StoredLink link, Object ownerId, Collection<?> targetIds) {
        byte[] owner = existing(link.owner(), ownerId);
        List<byte[]> targets = new ArrayList<>(targetIds.size());
        for (Object id : targetIds) {
            targets.add(encodeTarget(link, id));
        }
        if (!link.toOne()) {
            batch(() -> {
                graph.setTargets(link, owner, targets);
                return true;
            });
        } else if (targets.size() > 1) {
            throw new IllegalArgumentException(link + " has one target at most, but got " + targets.size() + ".");
        } else {
            Object target = targets.isEmpty() ? null : targetIds.iterator().next();
            update(Row.of(link.owner(), ownerId).set(link.attribute().slot(), target));
        }
    }

    public boolean add(LinkEnd end, Object id, Object other) {
        return end.inverse() ? link(end.link(), other, id) : link(end.link(), id, other);
    }

    public boolean remove(LinkEnd end, Object id, Object other) {
        return end.inverse() ? unlink(end.link(), other, id) : unlink(end.link(), id, other);
    }

    /** Makes these the entities at the other end, writing only the difference. */
    public void set(LinkEnd end, Object id, Collection<?> others) {
        if (!end.inverse()) {
            setTargets(end.link(), id, others);
            return;
        }
        EntityReader reader = new EntityReader(editor);
        Function<Object, ByteBuffer> ownerKey =
                owner -> ByteBuffer.wrap(end.far().encodeId(owner));
        Set<ByteBuffer> wanted = others.stream().map(ownerKey).collect(Collectors.toSet());
        if (end.link().definition().exclusive() && wanted.size() > 1) {
            throw new IllegalArgumentException(
                    end.link() + " is exclusive, so a target has one owner at most, but got " + wanted.size() + ".");
        }
        batch(() -> {
            for (Object owner : reader.others(end, id).toList()) {
                if (!wanted.contains(ownerKey.apply(owner))) {
                    remove(end, id, owner);
                }
            }
            for (Object owner : others) {
                if (!reader.joins(end, id, owner)) {
                    add(end, id, owner);
                }
            }
            return true;
        });
    }

    /** Points a mirror that has just been defined to the holders of all entities. */
    public void fill(StoredLink mirror) {
        batch(() -> {
            byte[] prefix = current(mirror.owner()).extentPrefix();
            try (Cursor ids = Ranges.guarded(editor, prefix)) {
                while (ids.next()) {
                    looseEnds.reflectLater(mirror, Ranges.rest(ids, prefix.length));
                }
            }
            return true;
        });
    }

    /** Returns where a large object is to be written. The commit fails if its entity has been deleted meanwhile. */
    public Chunks largeObject(StoredAttribute attribute, Object id) {
        return attribute.largeObject(existing(attribute.owner(), id));
    }

    private <T> T step(Supplier<T> work) {
        T result = work.get();
        if (depth == 1) {
            looseEnds.deleteDependents(graph);
            looseEnds.reflect(graph);
            looseEnds.check();
        }
        return result;
    }

    private void deleteOneOfMany(StoredType type, byte[] id) {
        EncodedRow stored = EncodedRow.readForChange(editor, type, id);
        if (stored != null && stored.type().isA(type)) {
            graph.delete(stored);
        }
        // Deletes give no orphan a new owner, so they need not pile up.
        if (depth == 1) {
            looseEnds.deleteDependents(graph);
        }
    }

    private byte[] encodeTarget(StoredLink link, @Nullable Object id) {
        if (id == null) {
            throw new IllegalArgumentException(link + " cannot hold null. Give the ids of saved entities.");
        }
        byte[] target = link.attribute().encode(new KeyWriter(), id);
        looseEnds.requireStorable(link, target);
        return target;
    }

    private byte[] existing(StoredType type, Object id) {
        byte[] encoded = current(type).encodeId(id);
        if (!Ranges.guardedContains(editor, type.extentKey(encoded))) {
            throw missing(type, encoded);
        }
        return encoded;
    }

    /** Refuses a handle of another state of the schema, through which a write would miss indexes or links. */
    private StoredType current(StoredType type) {
        if (type.catalog() != Catalog.of(editor)) {
            throw new IllegalStateException(
                    "The schema has changed since " + type + " was looked up. Look it up again.");
        }
        return type;
    }

    private static void reportVersion(Row row, EncodedRow stored) {
        StoredAttribute version = stored.type().version();
        if (version != null) {
            Object value = stored.value(version);
            row.set(version.slot(), version.codec().canonical(value == null ? 0 : value));
        }
    }

    private static NoSuchEntityException missing(StoredType type, byte[] id) {
        return new NoSuchEntityException(type.describe(id) + " does not exist. Save it first.");
    }
}
