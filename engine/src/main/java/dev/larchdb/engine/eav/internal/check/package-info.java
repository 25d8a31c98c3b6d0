/** Verifies that the keys of entities, links and indexes agree with each other. */
@NullMarked
package dev.larchdb.engine.eav.internal.check;

import org.jspecify.annotations.NullMarked;
