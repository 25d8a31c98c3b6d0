/** The command line, which works from the stored schema. It needs picocli, JGit and Jackson, which its own jar holds. */
@NullMarked
package dev.larchdb.engine.cli;

import org.jspecify.annotations.NullMarked;
