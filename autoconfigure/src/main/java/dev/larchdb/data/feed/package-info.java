/** Listeners that are told, durably and in order, what commits did to entities. */
@NullMarked
package dev.larchdb.data.feed;

import org.jspecify.annotations.NullMarked;
