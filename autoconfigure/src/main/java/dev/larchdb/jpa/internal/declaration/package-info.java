/** The persistent fields, properties and callbacks of JPA classes, as Java declares them. */
@NullMarked
package dev.larchdb.jpa.internal.declaration;

import org.jspecify.annotations.NullMarked;
