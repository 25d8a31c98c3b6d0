/** Checks and explanations that name the cause of a failed start. */
@NullMarked
package dev.larchdb.autoconfigure.diagnostics;

import org.jspecify.annotations.NullMarked;
