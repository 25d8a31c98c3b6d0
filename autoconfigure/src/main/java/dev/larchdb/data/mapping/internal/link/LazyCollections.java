package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.LinkProperty;

/** Makes the collection that a link to many holds. */
public final class LazyCollections {
    private LazyCollections() {}

    public static TrackedLinks of(LinkSource source, LinkProperty link, Object ownerId) {
        return of(new Members(source, link, ownerId));
    }

    static TrackedLinks of(Members members) {
        return members.property.list ? new LinkList(members) : new LinkSet(members);
    }
}
