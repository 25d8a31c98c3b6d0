/** The provider's transactions: read committed over the engine's. */
@NullMarked
package dev.larchdb.jpa.internal.transaction;

import org.jspecify.annotations.NullMarked;
