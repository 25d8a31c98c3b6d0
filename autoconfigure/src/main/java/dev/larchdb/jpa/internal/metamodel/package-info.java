/** The standard's metamodel of a persistence unit's classes, and the static classes that mirror it. */
@NullMarked
package dev.larchdb.jpa.internal.metamodel;

import org.jspecify.annotations.NullMarked;
