package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.LinkCollection;
import java.util.Collection;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;

/** What saving needs of a lazy collection: the changes that it has remembered since it was loaded or last saved. */
sealed interface TrackedLinks extends LinkCollection<Object> permits LinkSet, LinkList {
    Members members();

    /** Returns the members without loading any: each is an element or a {@link Members.ById}. */
    List<Object> entries();

    @Override
    default List<Object> ids() {
        return members().javaIds(entries());
    }

    /** Promises no size, since another commit may come between counting and walking. */
    default Spliterator<Object> unsizedSpliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED | Spliterator.NONNULL);
    }

    /** Takes over the contents of a plain collection: all targets of a {@code @Link}, or more for an {@code @Inverse}. */
    void adopt(Collection<?> plain);

    boolean changed();

    /** Returns the elements at hand that will be members once the changes are written. */
    List<Object> held(LinkSide side);

    /** Writes the changes. */
    void write(LinkSide side, LinkWriter writer);

    /** Forgets the changes that were written, and returns the action that remembers them again, before any newer. */
    Runnable saved(Save save);
}
