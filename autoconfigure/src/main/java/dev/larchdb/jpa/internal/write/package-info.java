/** Finds what has changed in a persistence context, and hands it to the engine's writer as rows and links. */
@NullMarked
package dev.larchdb.jpa.internal.write;

import org.jspecify.annotations.NullMarked;
