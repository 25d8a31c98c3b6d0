/** Makes a database from a replica, and checks that this can be done. */
@NullMarked
package dev.larchdb.engine.internal.replica.restore;

import org.jspecify.annotations.NullMarked;
