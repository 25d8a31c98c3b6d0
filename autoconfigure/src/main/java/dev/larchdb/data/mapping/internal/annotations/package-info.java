/** The one place where the mapping annotations of stored classes are read. */
@NullMarked
package dev.larchdb.data.mapping.internal.annotations;

import org.jspecify.annotations.NullMarked;
