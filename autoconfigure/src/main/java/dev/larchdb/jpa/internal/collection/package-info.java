/** The collections that associations to many hold: loaded at their first use, and plain ones from then on. */
@NullMarked
package dev.larchdb.jpa.internal.collection;

import org.jspecify.annotations.NullMarked;
