package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.LinkProperty;

/** What a save makes of the elements of links. */
public interface SavedForms {
    /** Returns the stored id of an element of a link, which may be getting it in this save. */
    Object idOf(LinkProperty link, Object element);

    /** Returns an element as it is after this save: itself, or its copy if it is immutable. */
    Object resultOf(Object element);
}
