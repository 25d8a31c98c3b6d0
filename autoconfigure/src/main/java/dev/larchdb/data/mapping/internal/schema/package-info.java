/** Keeps the stored schema up to date with the entity classes. */
@NullMarked
package dev.larchdb.data.mapping.internal.schema;

import org.jspecify.annotations.NullMarked;
