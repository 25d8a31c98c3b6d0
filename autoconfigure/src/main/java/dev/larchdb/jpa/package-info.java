/** Larch as a provider of Jakarta Persistence. */
@NullMarked
package dev.larchdb.jpa;

import org.jspecify.annotations.NullMarked;
