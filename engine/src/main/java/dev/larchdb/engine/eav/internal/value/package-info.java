/** Stored values, apart from any schema: their bytes, their order, their sums, and how messages show them. */
@NullMarked
package dev.larchdb.engine.eav.internal.value;

import org.jspecify.annotations.NullMarked;
