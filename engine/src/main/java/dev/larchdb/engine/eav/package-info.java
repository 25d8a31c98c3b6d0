/** Entities with values, links and indexes, reached by name and without Java classes. */
@NullMarked
package dev.larchdb.engine.eav;

import org.jspecify.annotations.NullMarked;
