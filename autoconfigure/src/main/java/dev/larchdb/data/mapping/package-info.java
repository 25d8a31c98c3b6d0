/** What Larch knows of entity classes: their properties and links, and the converters of their values. */
@NullMarked
package dev.larchdb.data.mapping;

import org.jspecify.annotations.NullMarked;
