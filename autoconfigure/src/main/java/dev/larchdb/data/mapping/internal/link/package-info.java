/** Lazy links: the collections and Refs that read their targets on demand, and remember what was done to them. */
@NullMarked
package dev.larchdb.data.mapping.internal.link;

import org.jspecify.annotations.NullMarked;
