/** Statements that are bound to a schema: what they ask for, before any plan. */
@NullMarked
package dev.larchdb.engine.jpql.internal.block;

import org.jspecify.annotations.NullMarked;
