/** The functions and operators of the language, on stored values. */
@NullMarked
package dev.larchdb.engine.jpql.internal.function;

import org.jspecify.annotations.NullMarked;
