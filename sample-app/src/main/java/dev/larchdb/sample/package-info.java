/** A music store with a JSON API. */
@NullMarked
package dev.larchdb.sample;

import org.jspecify.annotations.NullMarked;
