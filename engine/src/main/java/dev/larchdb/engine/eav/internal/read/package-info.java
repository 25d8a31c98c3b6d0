/** Reads entities, their links and their changes from keys. */
@NullMarked
package dev.larchdb.engine.eav.internal.read;

import org.jspecify.annotations.NullMarked;
