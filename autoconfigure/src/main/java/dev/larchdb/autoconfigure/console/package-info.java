/** A page and a JSON API for looking into the database, which work from the stored schema alone. */
@NullMarked
package dev.larchdb.autoconfigure.console;

import org.jspecify.annotations.NullMarked;
