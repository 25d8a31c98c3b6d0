/** The one order of commits: checking a transaction against the head, moving it there, and appending it to the log. */
@NullMarked
package dev.larchdb.engine.internal.commit;

import org.jspecify.annotations.NullMarked;
