/** The one JSON form of values, rows, items and the schema, which loses nothing even in a parser that has only doubles. */
@NullMarked
package dev.larchdb.engine.json.internal;

import org.jspecify.annotations.NullMarked;
