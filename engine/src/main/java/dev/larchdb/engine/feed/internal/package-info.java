/** Named readers of the change feed, whose positions are stored. */
@NullMarked
package dev.larchdb.engine.feed.internal;

import org.jspecify.annotations.NullMarked;
