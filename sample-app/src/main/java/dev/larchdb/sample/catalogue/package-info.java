/** What the store sells. */
@NullMarked
package dev.larchdb.sample.catalogue;

import org.jspecify.annotations.NullMarked;
