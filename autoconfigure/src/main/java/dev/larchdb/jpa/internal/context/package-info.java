/** The persistence context: one object for each entity, with the state that it had when it was last in step with the database. */
@NullMarked
package dev.larchdb.jpa.internal.context;

import org.jspecify.annotations.NullMarked;
