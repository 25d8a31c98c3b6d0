/** The queries of repositories: those derived from method names, and query by example. */
@NullMarked
package dev.larchdb.data.query.internal;

import org.jspecify.annotations.NullMarked;
