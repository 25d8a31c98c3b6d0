/** Takes back a commit, or the deletion of one entity, in a later transaction. */
@NullMarked
package dev.larchdb.engine.eav.internal.undo;

import org.jspecify.annotations.NullMarked;
