/** Starts the application's listeners for changes of entities. */
@NullMarked
package dev.larchdb.autoconfigure.feed;

import org.jspecify.annotations.NullMarked;
