/** Checkpoints, compaction, room on the disk, copies and checks, and the threads that run them. */
@NullMarked
package dev.larchdb.engine.internal.upkeep;

import org.jspecify.annotations.NullMarked;
