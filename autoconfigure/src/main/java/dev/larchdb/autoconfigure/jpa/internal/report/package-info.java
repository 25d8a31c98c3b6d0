/** The one report, at start-up, of all that Larch cannot do for an application that was written for SQL. */
@NullMarked
package dev.larchdb.autoconfigure.jpa.internal.report;

import org.jspecify.annotations.NullMarked;
