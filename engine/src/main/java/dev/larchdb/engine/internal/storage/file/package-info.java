/** Storage in a directory: a manifest, and the log files and page segments that it lists. */
@NullMarked
package dev.larchdb.engine.internal.storage.file;

import org.jspecify.annotations.NullMarked;
