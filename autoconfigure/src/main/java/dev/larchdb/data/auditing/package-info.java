/** Fills in who created and changed an entity, and when. */
@NullMarked
package dev.larchdb.data.auditing;

import org.jspecify.annotations.NullMarked;
