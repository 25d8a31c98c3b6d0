package dev.larchdb.engine;

import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.transaction.TransactionKeys;
import dev.larchdb.engine.internal.transaction.UndoLog;
import dev.larchdb.engine.item.Item;
import java.util.Objects;

final class EngineTransaction extends RawItems implements Transaction {
    private static final int MAX_LABEL = 4096;

    private final TransactionKeys keys;
    private final boolean sync;
    private Label label = Label.NONE;
    private boolean committedByUser;

    private record Point(UndoLog.Mark mark) implements Savepoint {}

    EngineTransaction(TransactionKeys keys, boolean sync) {
        this.keys = keys;
        this.sync = sync;
    }

    @Override
    public Keys keys() {
        return keys;
    }

    @Override
    public boolean insert(Item item) {
        if (item.byteLength() > Item.MAX_BYTES) {
            throw new IllegalArgumentException(
                    "An item may have at most " + Item.MAX_BYTES + " bytes, but this one has " + item.byteLength()
                            + ". Keep long values in chained items, a global or a large object.");
        }
        byte[] key = key(item);
        return keys.insert(key, key.length);
    }

    @Override
    public boolean delete(Item item) {
        byte[] key = key(item);
        return keys.delete(key, key.length);
    }

    @Override
    public long deleteAll(Item prefix) {
        return keys.deleteRange(key(prefix), end(prefix));
    }

    @Override
    public long commit() {
        committedByUser = true;
        return keys.commit(label, sync);
    }

    /** Commits on behalf of work that has returned. */
    void commitAttempt() {
        keys.commit(label, sync);
    }

    /** Tells whether the transaction lost a conflict, other than in a commit that its work made itself. */
    boolean mayRunAgain() {
        return keys.hasConflicted() && !committedByUser;
    }

    @Override
    public void rollback() {
        keys.rollback();
    }

    @Override
    public boolean isOpen() {
        return keys.isOpen();
    }

    /** Tells whether the transaction was ended by a failure or by the closing of its database, and not by its user. */
    boolean wasAborted() {
        return !keys.endedByUser();
    }

    @Override
    public Savepoint savepoint() {
        return new Point(keys.mark());
    }

    @Override
    public void rollbackTo(Savepoint savepoint) {
        keys.rollbackTo(markOf(savepoint));
    }

    @Override
    public void release(Savepoint savepoint) {
        keys.release(markOf(savepoint));
    }

    @Override
    public void setUser(String user) {
        label = new Label(checked(user, "user"), label.note());
    }

    @Override
    public void setNote(String note) {
        label = new Label(label.user(), checked(note, "note"));
    }

    @Override
    public void close() {
        rollback();
    }

    private UndoLog.Mark markOf(Savepoint savepoint) {
        keys.requireOpen();
        if (savepoint instanceof Point point) {
            return point.mark;
        }
        throw UndoLog.unknownSavepoint();
    }

    private String checked(String text, String name) {
        keys.requireOpen();
        if (Objects.requireNonNull(text, name).length() > MAX_LABEL) {
            throw new IllegalArgumentException("A commit's " + name + " may have at most " + MAX_LABEL
                    + " characters, but this one has " + text.length() + ".");
        }
        return text;
    }
}
