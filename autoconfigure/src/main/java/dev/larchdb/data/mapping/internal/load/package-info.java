/** Sessions on a snapshot or a transaction, and the making of objects from its rows. */
@NullMarked
package dev.larchdb.data.mapping.internal.load;

import org.jspecify.annotations.NullMarked;
