/** The keys of the structures, and the checks of their invariants. */
@NullMarked
package dev.larchdb.engine.structure.internal;

import org.jspecify.annotations.NullMarked;
