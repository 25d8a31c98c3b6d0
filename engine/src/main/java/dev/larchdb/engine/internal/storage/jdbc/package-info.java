/** Storage in tables of PostgreSQL, which many instances share. */
@NullMarked
package dev.larchdb.engine.internal.storage.jdbc;

import org.jspecify.annotations.NullMarked;
