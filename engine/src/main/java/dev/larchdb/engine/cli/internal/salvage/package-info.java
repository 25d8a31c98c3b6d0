/** Makes a sound database of rescued keys, and says what is missing from it. */
@NullMarked
package dev.larchdb.engine.cli.internal.salvage;

import org.jspecify.annotations.NullMarked;
