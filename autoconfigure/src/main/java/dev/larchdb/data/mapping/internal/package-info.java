/** Loads, saves and deletes entities, with a model of each class that is checked and prepared once. */
@NullMarked
package dev.larchdb.data.mapping.internal;

import org.jspecify.annotations.NullMarked;
