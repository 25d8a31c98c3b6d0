/** Tells Spring Data what is particular to Larch's repositories. */
@NullMarked
package dev.larchdb.data.repository.config.internal;

import org.jspecify.annotations.NullMarked;
