/** Turns Java values into the forms that the engine stores, and back. */
@NullMarked
package dev.larchdb.data.mapping.internal.value;

import org.jspecify.annotations.NullMarked;
