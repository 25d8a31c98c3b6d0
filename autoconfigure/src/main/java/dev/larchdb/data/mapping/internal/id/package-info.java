/** Reads ids, for the mapping and for a {@code Ref}, which lies below it. */
@NullMarked
package dev.larchdb.data.mapping.internal.id;

import org.jspecify.annotations.NullMarked;
