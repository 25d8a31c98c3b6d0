/** Saves and deletes entities in a session, with all that they own. */
@NullMarked
package dev.larchdb.data.mapping.internal.save;

import org.jspecify.annotations.NullMarked;
