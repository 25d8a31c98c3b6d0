/** Changes the stored schema, and the data under it. */
@NullMarked
package dev.larchdb.engine.eav.internal.evolve;

import org.jspecify.annotations.NullMarked;
