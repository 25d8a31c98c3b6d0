/** The check of the globals' keys. */
@NullMarked
package dev.larchdb.engine.global.internal;

import org.jspecify.annotations.NullMarked;
