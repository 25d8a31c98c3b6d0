/** Runs the listeners, and turns commits into their events. */
@NullMarked
package dev.larchdb.data.feed.internal;

import org.jspecify.annotations.NullMarked;
