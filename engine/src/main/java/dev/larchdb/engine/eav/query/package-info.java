/** Queries over stored entities: the criteria model, the planner that chooses indexes, and aggregates. */
@NullMarked
package dev.larchdb.engine.eav.query;

import org.jspecify.annotations.NullMarked;
