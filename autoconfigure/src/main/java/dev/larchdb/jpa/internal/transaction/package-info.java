/** The provider's transactions: read committed over the engine's, on their own or as part of Spring's. */
@NullMarked
package dev.larchdb.jpa.internal.transaction;

import org.jspecify.annotations.NullMarked;
