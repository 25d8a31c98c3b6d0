/** Finds the rows of one from clause: the order of its sources, and the way to each, over the planner of one entity type. */
@NullMarked
package dev.larchdb.engine.jpql.internal.join;

import org.jspecify.annotations.NullMarked;
