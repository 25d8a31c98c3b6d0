/** Turns joined rows into results: groups, sorts, distinct, limits and set operations, within the queries' memory. */
@NullMarked
package dev.larchdb.engine.jpql.internal.execute;

import org.jspecify.annotations.NullMarked;
