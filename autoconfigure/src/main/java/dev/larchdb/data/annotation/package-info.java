/** The annotations that make a class an entity and describe its links and indexes. */
@NullMarked
package dev.larchdb.data.annotation;

import org.jspecify.annotations.NullMarked;
