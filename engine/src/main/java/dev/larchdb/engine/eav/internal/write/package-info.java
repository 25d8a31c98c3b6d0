/** Writes entities as keys: the one place that keeps inverses, indexes and uniqueness true. */
@NullMarked
package dev.larchdb.engine.eav.internal.write;

import org.jspecify.annotations.NullMarked;
