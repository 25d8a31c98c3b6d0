/** Fills the store from a file in the JSON format of the Chinook sample database. */
@NullMarked
package dev.larchdb.sample.importing;

import org.jspecify.annotations.NullMarked;
