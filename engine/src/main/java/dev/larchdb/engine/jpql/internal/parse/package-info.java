/** Reads the text of a statement into its tree, with the parser that ANTLR makes of the grammar. */
@NullMarked
package dev.larchdb.engine.jpql.internal.parse;

import org.jspecify.annotations.NullMarked;
