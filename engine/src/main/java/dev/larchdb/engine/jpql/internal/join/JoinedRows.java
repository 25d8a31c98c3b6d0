package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import org.jspecify.annotations.Nullable;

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
        return new JoinedRows() {
            @Override
            public boolean advance() {
                Hit hit = hits.next();
                frame.set(source, hit, null);
                return hit != null;
            }

            @Override
            public void close() {
                hits.close();
            }
        };
    }

    /** As {@link #of} for the entities that have some ids. In a list the source also stands at each one's index. */
    static JoinedRows ofIds(Frame frame, Alias source, WantedSlots shape, Feed<Object> ids, boolean listed) {
        return new JoinedRows() {
            private int place;
            private @Nullable Hit hit;

            @Override
            public boolean advance() {
                Object id = ids.next();
                hit = id == null ? null : hit == null ? new Hit(frame.run(), shape, id) : hit.moveTo(id);
                frame.set(source, hit, listed ? place++ : null);
                return id != null;
            }

            @Override
            public void close() {
                ids.close();
            }
        };
    }
}
