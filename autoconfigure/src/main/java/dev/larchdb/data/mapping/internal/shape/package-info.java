/** Makes objects of a class, and reads and writes their properties. */
@NullMarked
package dev.larchdb.data.mapping.internal.shape;

import org.jspecify.annotations.NullMarked;
