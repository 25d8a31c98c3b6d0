/** Backups into one directory, on a schedule or on request, of which the newest are kept. */
@NullMarked
package dev.larchdb.autoconfigure.backup;

import org.jspecify.annotations.NullMarked;
