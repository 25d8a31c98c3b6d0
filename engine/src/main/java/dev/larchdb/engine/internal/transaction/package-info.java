/** A running transaction: its private tree, its undo log and savepoints, and its share of the heap. */
@NullMarked
package dev.larchdb.engine.internal.transaction;

import org.jspecify.annotations.NullMarked;
