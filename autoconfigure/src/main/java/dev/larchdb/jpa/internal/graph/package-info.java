/** Entity graphs, built by calls or declared by annotations. */
@NullMarked
package dev.larchdb.jpa.internal.graph;

import org.jspecify.annotations.NullMarked;
