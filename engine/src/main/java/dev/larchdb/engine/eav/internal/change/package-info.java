/** Tells changed keys as changes of entities. */
@NullMarked
package dev.larchdb.engine.eav.internal.change;

import org.jspecify.annotations.NullMarked;
