/** The check that Larch's jars on a class path belong together. */
@NullMarked
package dev.larchdb.engine.internal.jars;

import org.jspecify.annotations.NullMarked;
