/** What Spring Data adds to a JPQL text, and the arguments that a method gives it. */
@NullMarked
package dev.larchdb.data.query.internal.declared;

import org.jspecify.annotations.NullMarked;
