/** The order-preserving encodings of components, for items and for the keys of every layer. */
@NullMarked
package dev.larchdb.engine.item.internal;

import org.jspecify.annotations.NullMarked;
