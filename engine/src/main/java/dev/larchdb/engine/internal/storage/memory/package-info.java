/** Storage on the heap, for tests and for data that need not outlive the process. */
@NullMarked
package dev.larchdb.engine.internal.storage.memory;

import org.jspecify.annotations.NullMarked;
