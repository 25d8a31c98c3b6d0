/** Streams of entities from ranges of keys, and their order. */
@NullMarked
package dev.larchdb.engine.eav.query.internal.scan;

import org.jspecify.annotations.NullMarked;
