/** What the console changes, with dry runs, confirmations, and repeats that apply once. */
@NullMarked
package dev.larchdb.autoconfigure.console.internal.edit;

import org.jspecify.annotations.NullMarked;
