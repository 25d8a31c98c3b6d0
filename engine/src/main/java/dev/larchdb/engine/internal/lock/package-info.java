/** Locks that hold within one process: who has each, who waits for it, and whether that wait can ever end. */
@NullMarked
package dev.larchdb.engine.internal.lock;

import org.jspecify.annotations.NullMarked;
