/**
 * JPQL, from text or from a statement tree. {@link dev.larchdb.engine.jpql.internal.CompiledStatement} is the way in. A
 * statement is parsed and bound once, and planned at each execution, for its arguments and the counts of that moment.
 */
@NullMarked
package dev.larchdb.engine.jpql.internal;

import org.jspecify.annotations.NullMarked;
