/** Keeps a replica up with a running database. */
@NullMarked
package dev.larchdb.engine.internal.replica;

import org.jspecify.annotations.NullMarked;
