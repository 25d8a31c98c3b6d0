/** The provider's own exceptions, and the list of what it cannot do for an application. */
@NullMarked
package dev.larchdb.jpa.internal.error;

import org.jspecify.annotations.NullMarked;
