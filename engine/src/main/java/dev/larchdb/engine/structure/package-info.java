/** Large objects, editable text, trees, sets, relations, packed and chained items, and record tables. */
@NullMarked
package dev.larchdb.engine.structure;

import org.jspecify.annotations.NullMarked;
