/** Reads statements that are still being typed: what may come next, and where one ends. */
@NullMarked
package dev.larchdb.engine.jpql.internal.typing;

import org.jspecify.annotations.NullMarked;
