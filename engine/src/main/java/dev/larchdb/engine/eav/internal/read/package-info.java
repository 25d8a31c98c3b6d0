/** Reads entities and their links from keys. */
@NullMarked
package dev.larchdb.engine.eav.internal.read;

import org.jspecify.annotations.NullMarked;
