/** Finds the transaction or the snapshot that a read or a write runs in. */
@NullMarked
package dev.larchdb.data.transaction.internal;

import org.jspecify.annotations.NullMarked;
