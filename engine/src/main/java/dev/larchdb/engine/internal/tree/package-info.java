/** The copy-on-write B+tree of keys, and the cache that its pages load through. */
@NullMarked
package dev.larchdb.engine.internal.tree;

import org.jspecify.annotations.NullMarked;
