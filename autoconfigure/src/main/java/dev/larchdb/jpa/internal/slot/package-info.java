/** The parts of an entity as the persistence context handles them: how each is compared, written and generated. */
@NullMarked
package dev.larchdb.jpa.internal.slot;

import org.jspecify.annotations.NullMarked;
