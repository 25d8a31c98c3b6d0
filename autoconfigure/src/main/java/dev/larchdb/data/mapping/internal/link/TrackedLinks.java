package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.LinkCollection;
import java.io.Serializable;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What saving needs of a lazy collection: the changes that it has remembered since it was loaded or last saved. */
public interface TrackedLinks extends LinkCollection<Object>, Serializable {

    /**
     * The changes that have not been saved.
     *
     * @param entries what has been added, or all entries if they are {@code whole}
     * @param ids what a set has had removed, or what was stored when the editing of a list began
     * @param newcomers the entries that were not linked yet when they were appended to a list
     */
    record Pending(
            List<Object> entries, boolean whole, @Nullable Set<Object> ids, List<Object> newcomers)
            implements Serializable {
        static final Pending NONE = new Pending(List.of(), false, null, List.of());
    }

    /** The handler of a proxy that stands for a lazy collection after deserialization. */
    interface Deserialized {
        TrackedLinks attached();
    }

    /** Returns the lazy collection that a value is, or that it was before it was serialized. */
    static @Nullable TrackedLinks of(@Nullable Object value) {
        if (value instanceof Proxy && Proxy.getInvocationHandler(value) instanceof Deserialized handler) {
            return handler.attached();
        }
        return value instanceof TrackedLinks links ? links : null;
    }

    /** As {@link #of}, but also looks through a view, such as a getter gives to keep callers from changing a collection. */
    static @Nullable TrackedLinks shownBy(Collection<?> collection) {
        TrackedLinks links = of(collection);
        return links == null && collection.spliterator() instanceof MemberSpliterator walk ? walk.source : links;
    }

    Members members();

    /** Returns the members without loading any: each is an element or a {@link Members.ById}. */
    List<Object> entries();

    @Override
    default List<Object> ids() {
        return members().javaIds(entries());
    }

    /** Takes over the contents of a plain collection: all targets of a {@code @Link}, or more for an {@code @Inverse}. */
    void adopt(Collection<?> plain);

    boolean changed();

    Pending pending();

    /** Takes up the changes of the collection that this was before it was serialized. */
    void resume(Pending pending);

    /** Returns the elements at hand that will be members once the changes are written. */
    List<Object> held(LinkSide side);

    /** Returns what there is to write, given what is stored now. */
    LinkEdits edits(LinkSide side, SavedForms save);

    /** Forgets the changes that were written, and returns the action that remembers them again, before any newer. */
    Runnable saved(SavedForms save);
}
