/** The queries of repositories: those derived from method names, those declared in JPQL, and query by example. */
@NullMarked
package dev.larchdb.data.query.internal;

import org.jspecify.annotations.NullMarked;
