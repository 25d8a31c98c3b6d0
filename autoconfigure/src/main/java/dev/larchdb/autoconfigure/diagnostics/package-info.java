/** Explanations of a failed start, in place of a stack trace. */
@NullMarked
package dev.larchdb.autoconfigure.diagnostics;

import org.jspecify.annotations.NullMarked;
