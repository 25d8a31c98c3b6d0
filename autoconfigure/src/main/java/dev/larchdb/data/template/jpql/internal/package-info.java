/** Keeps statements compiled, and runs them in the thread's transaction. */
@NullMarked
package dev.larchdb.data.template.jpql.internal;

import org.jspecify.annotations.NullMarked;
