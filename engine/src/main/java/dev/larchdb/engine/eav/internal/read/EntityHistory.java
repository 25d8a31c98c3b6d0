package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Finds the revisions of single entities, and reads them as they were, at a cost that follows their own changes. It is for
 * one thread, and holds a snapshot until it is closed.
 */
public final class EntityHistory implements AutoCloseable {
    /** A commit, and what it did to one entity. */
    public record Revision(Commit commit, EntityChange change) {}

    private final History history;
    private final KeyHistory<Commit> keys;
    private final KeyHistory.Reader past;

    @SuppressWarnings("unchecked")
    public EntityHistory(History history) {
        this.history = history;
        this.keys = (KeyHistory<Commit>) history;
        this.past = keys.reader();
    }

    /**
     * Returns, lazily, an entity's retained revisions from one commit to another, which must not lie in the future.
     * Taking the next one may end what {@link #at} returned.
     */
    public Stream<Revision> revisions(StoredType type, Object id, long first, long last, boolean newestFirst) {
        long from = Math.max(first, history.oldest() + 1);
        if (from > last) {
            return Stream.empty();
        }
        return keys.commitsUnder(
                        EntityChanges.prefixesOf(type, id), newestFirst ? last : from, newestFirst ? from : last)
                .map(commit -> new EntityChanges(type.catalog(), (KeyChanges) commit.changes())
                        .of(type, id)
                        .map(change -> new Revision(commit, change))
                        .orElse(null))
                .filter(Objects::nonNull)
                // An update does not always reveal which type of a hierarchy it was made to.
                .filter(found -> found.change.type().isA(type)
                        || new EntityReader(Keys.of(at(found.commit.number()))).exists(type, id));
    }

    /** Returns the database as a commit left it, until the next call. Reads by id are cheap, and others cost a snapshot. */
    public ItemSpace at(long commit) {
        return past.at(commit);
    }

    @Override
    public void close() {
        past.close();
    }
}
