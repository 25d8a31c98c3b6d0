/** What the console shows: the schema, entities, searches, history, globals and items. */
@NullMarked
package dev.larchdb.autoconfigure.console.internal.view;

import org.jspecify.annotations.NullMarked;
