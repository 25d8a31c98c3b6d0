/** All that a database holds as tables of JSON records, which name nothing by an internal number, and the way back. */
@NullMarked
package dev.larchdb.engine.transfer.internal;

import org.jspecify.annotations.NullMarked;
