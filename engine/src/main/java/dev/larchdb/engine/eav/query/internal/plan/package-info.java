/** Chooses and runs the cheapest way to the entities of one type that pass a filter. It knows no query language. */
@NullMarked
package dev.larchdb.engine.eav.query.internal.plan;

import org.jspecify.annotations.NullMarked;
