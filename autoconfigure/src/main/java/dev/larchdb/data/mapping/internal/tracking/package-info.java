/** What is remembered of a loaded or saved object for as long as it lives. */
@NullMarked
package dev.larchdb.data.mapping.internal.tracking;

import org.jspecify.annotations.NullMarked;
