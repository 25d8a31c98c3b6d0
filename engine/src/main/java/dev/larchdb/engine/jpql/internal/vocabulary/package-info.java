/** The names and types that a statement may use, and their stored forms: those of the schema, or of Java classes. */
@NullMarked
package dev.larchdb.engine.jpql.internal.vocabulary;

import org.jspecify.annotations.NullMarked;
