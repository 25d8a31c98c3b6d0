/** How the parts of a database say that writes are refused, why, and that this is over. */
@NullMarked
package dev.larchdb.engine.internal.health;

import org.jspecify.annotations.NullMarked;
