/** The statement tree: what a statement says, by name and not yet checked against any entity. */
@NullMarked
package dev.larchdb.engine.jpql.internal.syntax;

import org.jspecify.annotations.NullMarked;
