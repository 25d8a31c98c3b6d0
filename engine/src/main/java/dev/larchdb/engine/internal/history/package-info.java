/** The retained past: the way back to an earlier state, the times of commits, and what each one changed. */
@NullMarked
package dev.larchdb.engine.internal.history;

import org.jspecify.annotations.NullMarked;
