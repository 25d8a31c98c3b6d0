package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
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
    public record Revision(Commit commit, TouchedEntity change) {}

    /** A commit, and one entity on both sides of it. */
    public record Detailed(Commit commit, EntityDelta delta) {}

    private final History history;
    private final KeyHistory<Commit> keys;
    private final KeyHistory.Reader past;
    private final KeyHistory.Reader earlier;

    @SuppressWarnings("unchecked")
    public EntityHistory(History history) {
        this.history = history;
        this.keys = (KeyHistory<Commit>) history;
        this.past = keys.reader();
        this.earlier = keys.reader();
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
                        TouchedEntities.prefixesOf(type, type.encodeId(id), false),
                        newestFirst ? last : from,
                        newestFirst ? from : last)
                .map(commit -> new TouchedEntities(type.catalog(), (KeyChanges) commit.changes())
                        .of(type, id)
                        .map(change -> new Revision(commit, change))
                        .orElse(null))
                .filter(Objects::nonNull)
                // An update does not always reveal which type of a hierarchy it was made to.
                .filter(found -> found.change.type().isA(type)
                        || new EntityReader(Keys.of(at(found.commit.number()))).exists(type, id));
    }

    /**
     * Returns, lazily and newest first, what the retained commits up to one did to an entity or to its named inverses, each
     * read by the schema of its own commit. Taking the next one ends what {@link #at} and {@link #before} returned.
     */
    public Stream<Detailed> deltas(StoredType type, Object id, long last) {
        long first = history.oldest() + 1;
        if (first > last) {
            return Stream.empty();
        }
        return keys.commitsUnder(TouchedEntities.prefixesOf(type, type.encodeId(id), true), last, first)
                .map(commit -> new EntityDeltas(
                                Keys.of(before(commit.number())), Keys.of(at(commit.number())), (KeyChanges)
                                        commit.changes())
                        .of(type, id)
                        .map(delta -> new Detailed(commit, delta))
                        .orElse(null))
                .filter(Objects::nonNull);
    }

    /** Returns the database as a commit found it, as {@link #at} does, and without ending what that returned. */
    public ItemSpace before(long commit) {
        return earlier.at(commit - 1);
    }

    /** Returns the database as a commit left it, until the next call. Reads by id are cheap, and others cost a snapshot. */
    public ItemSpace at(long commit) {
        return past.at(commit);
    }

    @Override
    public void close() {
        past.close();
        earlier.close();
    }
}
