/** The test slice for Larch's repositories. */
@NullMarked
package dev.larchdb.autoconfigure.test;

import org.jspecify.annotations.NullMarked;
