/** Resolves the names of a statement tree and checks its types. Every mistake that needs no argument is found here. */
@NullMarked
package dev.larchdb.engine.jpql.internal.bind;

import org.jspecify.annotations.NullMarked;
