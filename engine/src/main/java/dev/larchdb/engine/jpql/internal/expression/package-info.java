/** Expressions that are bound to a schema and evaluate themselves, with SQL's three-valued logic. */
@NullMarked
package dev.larchdb.engine.jpql.internal.expression;

import org.jspecify.annotations.NullMarked;
