/** The definitions of entity types, as they are stored beside the data. */
@NullMarked
package dev.larchdb.engine.eav.schema;

import org.jspecify.annotations.NullMarked;
