/** The standard's entity manager and its factory, over the packages below. */
@NullMarked
package dev.larchdb.jpa.internal;

import org.jspecify.annotations.NullMarked;
