/** The Criteria API, as a second way to the statement tree that JPQL is parsed into. */
@NullMarked
package dev.larchdb.jpa.internal.criteria;

import org.jspecify.annotations.NullMarked;
