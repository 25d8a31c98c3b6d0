/** The template's operations on entities, which the packages below this one carry out. */
@NullMarked
package dev.larchdb.data.mapping.internal;

import org.jspecify.annotations.NullMarked;
