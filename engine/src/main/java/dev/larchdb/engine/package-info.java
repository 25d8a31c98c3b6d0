/** The database: opening it, snapshots, transactions and history. */
@NullMarked
package dev.larchdb.engine;

import org.jspecify.annotations.NullMarked;
