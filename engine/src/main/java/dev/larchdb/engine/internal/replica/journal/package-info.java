/** Reads a replica's objects and its journal, and appends to that as its one owner. */
@NullMarked
package dev.larchdb.engine.internal.replica.journal;

import org.jspecify.annotations.NullMarked;
