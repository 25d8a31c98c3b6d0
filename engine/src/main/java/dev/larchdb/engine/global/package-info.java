/** Globals as M has them, their ZWR text form, and JSON documents kept in them. */
@NullMarked
package dev.larchdb.engine.global;

import org.jspecify.annotations.NullMarked;
