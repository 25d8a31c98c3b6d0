/** Carries queries from Java's names and values to the stored ones, and results back. */
@NullMarked
package dev.larchdb.data.criteria.internal;

import org.jspecify.annotations.NullMarked;
