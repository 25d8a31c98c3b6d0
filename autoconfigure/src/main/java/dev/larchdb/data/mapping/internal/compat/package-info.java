/** What Spring Data has only in versions later than the oldest that Larch supports. */
@NullMarked
package dev.larchdb.data.mapping.internal.compat;

import org.jspecify.annotations.NullMarked;
