/** Rows in CSV and JSON files as people and spreadsheets save them. What can be read in two ways is refused. */
@NullMarked
package dev.larchdb.engine.transfer.internal.csv;

import org.jspecify.annotations.NullMarked;
