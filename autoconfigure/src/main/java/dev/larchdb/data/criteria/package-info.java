/** The fluent API for queries that are put together at run time, with bulk changes and aggregates. */
@NullMarked
package dev.larchdb.data.criteria;

import org.jspecify.annotations.NullMarked;
