package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;

/** Moves a frame from row to row. Closing it tells a transaction how far its ranges were really read. */
public interface JoinedRows extends AutoCloseable {
    /** Moves to the next row, and tells whether there is one. */
    boolean advance();

    /** Passes over the other rows that have the present one of the first source. */
    default void leaveFirst() {}

    @Override
    default void close() {}

    /** Returns the rows in which a source stands at each of some entities in turn. */
    static JoinedRows of(Frame frame, Alias source, Feed<Hit> hits) {
        return of(frame, source, hits, false);
    }

    /** As above, and if they are the members of a list also at each one's index. */
    static JoinedRows of(Frame frame, Alias source, Feed<Hit> hits, boolean listed) {
        return new JoinedRows() {
            private int place;

            @Override
            public boolean advance() {
                Hit hit = hits.next();
                frame.set(source, hit, listed ? place++ : null);
                return hit != null;
            }

            @Override
            public void close() {
                hits.close();
            }
        };
    }
}
