/** Fills Larch from the SQL database that the application had, which Hibernate reads. */
@NullMarked
package dev.larchdb.jpa.internal.copy;

import org.jspecify.annotations.NullMarked;
