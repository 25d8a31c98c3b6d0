/** Items, their order, and ordered sets of them. */
@NullMarked
package dev.larchdb.engine.item;

import org.jspecify.annotations.NullMarked;
