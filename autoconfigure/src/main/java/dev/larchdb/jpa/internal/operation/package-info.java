/** The operations of an entity manager, each with its cascade: persist, merge, remove, refresh, detach, lock and flush. */
@NullMarked
package dev.larchdb.jpa.internal.operation;

import org.jspecify.annotations.NullMarked;
