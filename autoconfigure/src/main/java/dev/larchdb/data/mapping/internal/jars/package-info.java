/** This jar's half of the check that it and the engine are of one version. */
@NullMarked
package dev.larchdb.data.mapping.internal.jars;

import org.jspecify.annotations.NullMarked;
