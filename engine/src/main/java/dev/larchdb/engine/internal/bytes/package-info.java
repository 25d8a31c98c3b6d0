/** Reading and writing the numbers and byte strings that pages, commits and checkpoints are made of. */
@NullMarked
package dev.larchdb.engine.internal.bytes;

import org.jspecify.annotations.NullMarked;
