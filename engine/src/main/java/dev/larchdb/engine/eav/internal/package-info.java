/** Entities as keys, reached through resolved handles: the one place that keeps inverses, indexes and uniqueness true. */
@NullMarked
package dev.larchdb.engine.eav.internal;

import org.jspecify.annotations.NullMarked;
