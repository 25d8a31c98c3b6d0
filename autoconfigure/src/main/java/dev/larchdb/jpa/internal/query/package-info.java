/** The standard's {@code Query}, for statements in text, from criteria and by name. */
@NullMarked
package dev.larchdb.jpa.internal.query;

import org.jspecify.annotations.NullMarked;
