/** A database as the tree of a Git commit, and back. It needs JGit and Jackson, which the engine does not bring. */
@NullMarked
package dev.larchdb.engine.git;

import org.jspecify.annotations.NullMarked;
