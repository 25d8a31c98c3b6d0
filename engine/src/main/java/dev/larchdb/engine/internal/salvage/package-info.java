/** Gathers the keys that the pages and the log of a damaged database still hold. */
@NullMarked
package dev.larchdb.engine.internal.salvage;

import org.jspecify.annotations.NullMarked;
