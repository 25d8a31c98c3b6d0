/**
 * Working sets of any size in bounded memory. Sorts, groups, distinct sets and lists draw on one budget that all
 * running queries share, and spill to a scratch file beyond it. {@link dev.larchdb.engine.internal.spill.Scratch} is the
 * way in.
 */
@NullMarked
package dev.larchdb.engine.internal.spill;

import org.jspecify.annotations.NullMarked;
