/** Chooses the collection or map that stored elements are read into, and finds what a save would lose of one. */
@NullMarked
package dev.larchdb.data.mapping.internal.container;

import org.jspecify.annotations.NullMarked;
