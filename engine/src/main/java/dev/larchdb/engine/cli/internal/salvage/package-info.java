/** Rescues what a damaged database still holds. */
@NullMarked
package dev.larchdb.engine.cli.internal.salvage;

import org.jspecify.annotations.NullMarked;
