package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.commit.Collision;
import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.Subjects;
import dev.larchdb.engine.internal.state.KeyView;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A transaction's keys at the isolation level read committed: reads are never checked, and writes wait for each other.
 *
 * <p>Whoever writes entities guards each range just before relying on it. Here a guard first takes a lock named after the
 * range, and moves the transaction forward if the range has changed. So the second writer of an entity, an id or a unique
 * value waits and then sees what the first has done, as in SQL. The guard stays, for those who take no such lock: other
 * instances, serializable transactions, and this one once it has too many.
 */
public final class CommittedKeys extends KeyView implements KeyEditor {
    /** Past this many locks an entity is changed without one. Ids and unique values stop at {@link #MAX_LOCKS}. */
    private static final int MAX_ENTITY_LOCKS = 1 << 17;

    private final TransactionKeys keys;
    private final Draft draft;
    private final Locker locker;
    private final Keys plain;

    CommittedKeys(Snapshots snapshots, TransactionKeys keys, Draft draft, Locker locker) {
        super(snapshots, draft.pin, draft.work.tree, draft.schema, null);
        this.keys = keys;
        this.draft = draft;
        this.locker = locker;
        this.plain = new KeyView(snapshots, pin, draft.work.tree, draft.schema, null) {
            @Override
            public Keys frozen() {
                return CommittedKeys.this.frozen();
            }

            @Override
            public <T> T schema(Function<Keys, T> parser) {
                return draft.schema.get(parser, this);
            }
        };
    }

    /** Moves to the latest commit, unless something has changed that the transaction has read through checked keys. */
    public void catchUp() {
        pin.requireOpen();
        try (Pin latest = snapshots.pinLatest()) {
            // Whoever had one of its locks before has handed that on, perhaps before readers could see the commit.
            if (locker.owner.count() > 0) {
                locker.moveToLogged(draft);
            } else if (latest.state.number() > draft.base().number()) {
                draft.tryToMoveTo(latest.state, false);
            }
        }
    }

    /** Waits for the entity whose values lie under a prefix, which then reads as it is now. */
    public void lock(byte[] entity) {
        lock(entity, true, MAX_ENTITY_LOCKS);
        catchUpWith(entity, Ranges.end(entity));
    }

    @Override
    public Keys unchecked() {
        return plain;
    }

    @Override
    public Keys frozen() {
        pin.requireOpen();
        return new KeyView(snapshots, pin, draft.freeze(), draft.schema, null);
    }

    @Override
    public <T> T schema(Function<Keys, T> parser) {
        draft.usedSchema = true;
        return draft.schema.get(parser, plain);
    }

    @Override
    public boolean insert(byte[] key, int length) {
        beforeChange(key, length);
        return keys.insert(key, length);
    }

    @Override
    public boolean delete(byte[] key, int length) {
        beforeChange(key, length);
        return keys.delete(key, length);
    }

    @Override
    public long deleteRange(byte[] from, byte[] to) {
        return keys.deleteRange(from, to);
    }

    @Override
    public void guard(byte[] from, byte[] to) {
        int space = from.length == 0 ? 0 : from[0];
        if (space == Space.LINK.tag() || space == Space.LINK_ORDER.tag()) {
            lockOwnerOf(from, from.length);
        } else if (space == Space.EXTENT.tag()) {
            // Many may link to one target, and nobody waits for a target that is not there yet.
            if (plain.contains(from)) {
                lock(from, false, MAX_LOCKS);
            }
        } else if (space != 0) {
            lock(from, true, space == Space.ROW.tag() ? MAX_ENTITY_LOCKS : MAX_LOCKS);
        }
        catchUpWith(from, to);
        keys.guard(from, to);
    }

    /** Every wait is firm here. As in SQL, the read runs again only if an entity that it found has changed. */
    @Override
    public <T> T locking(boolean firm, Function<Consumer<byte[]>, T> read, Consumer<T> discard) {
        while (true) {
            Set<LockName> found = new TreeSet<>();
            T result = read.apply(entity -> {
                if (found.size() <= MAX_ENTITY_LOCKS) {
                    found.add(new LockName(entity));
                }
            });
            if (firm && locker.owner.count() + found.size() > MAX_ENTITY_LOCKS) {
                keys.waiting(locker::takeTurn);
            }
            found.forEach(name -> lock(name.prefix(), true, MAX_ENTITY_LOCKS));
            if (found.stream().noneMatch(name -> catchUpWith(name.prefix(), Ranges.end(name.prefix())))) {
                return result;
            }
            discard.accept(result);
        }
    }

    @Override
    public <T> T atomically(Supplier<T> work) {
        return keys.atomically(work);
    }

    @Override
    public <T> T inBulk(Supplier<T> work) {
        return keys.inBulk(work);
    }

    @Override
    public long sizeLimit() {
        return keys.sizeLimit();
    }

    @Override
    public Object editStamp() {
        return keys.editStamp();
    }

    @Override
    public void onUndo(Runnable action) {
        keys.onUndo(action);
    }

    @Override
    public void beforeCommit(Runnable action) {
        keys.beforeCommit(action);
    }

    @Override
    public long nextId(byte[] sequence) {
        return keys.nextId(sequence);
    }

    @Override
    public void useId(byte[] sequence, long id) {
        keys.useId(sequence, id);
    }

    /** Ids and to-many links are written without a guard, since the edit itself tells whether the key was there. */
    private void beforeChange(byte[] key, int length) {
        if (key[0] == Space.EXTENT.tag()) {
            byte[] id = Arrays.copyOf(key, length);
            lock(id, true, MAX_LOCKS);
            catchUpWith(id, Ranges.end(id));
        } else if (key[0] == Space.LINK.tag()) {
            lockOwnerOf(key, length);
        }
    }

    private void lockOwnerOf(byte[] link, int length) {
        byte[] owner = Subjects.entityOf(link, length);
        if (owner != null) {
            lock(owner, true, MAX_ENTITY_LOCKS);
            for (Space space : new Space[] {Space.LINK, Space.LINK_ORDER}) {
                byte[] targets = Arrays.copyOf(link, Subjects.subjectLength(link, length));
                targets[0] = (byte) space.tag();
                catchUpWith(targets, Ranges.end(targets));
            }
        }
    }

    private void lock(byte[] name, boolean exclusive, int limit) {
        keys.requireWritable();
        if (locker.owner.count() < limit) {
            keys.waiting(() -> locker.lockFirmly(new LockName(name), exclusive));
        }
    }

    /** Moves forward if a range has changed, and tells whether it had. */
    private boolean catchUpWith(byte[] from, byte[] to) {
        try {
            return locker.moveIfChanged(draft, from, to);
        } catch (Collision e) {
            throw keys.conflict(e);
        }
    }
}
