/** What commits and checkpoints say, and their stored forms. */
@NullMarked
package dev.larchdb.engine.internal.log;

import org.jspecify.annotations.NullMarked;
