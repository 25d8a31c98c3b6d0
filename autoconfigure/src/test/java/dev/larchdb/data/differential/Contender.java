package dev.larchdb.data.differential;

import java.util.List;

/** A database that holds the {@link Store}. */
interface Contender extends AutoCloseable {
    /** Starts a transaction, in which all that follows happens until its {@link #end}. */
    void begin();

    void end(boolean commit);

    /** Adds entities, in a transaction. */
    void save(List<Store.Named> entities);

    /** Runs a statement. The one row of an update or a delete is its count. */
    Answer answer(Question question);

    @Override
    void close();
}
