/** Queries, updates and deletes in JPQL, over the entity classes. */
@NullMarked
package dev.larchdb.data.template.jpql;

import org.jspecify.annotations.NullMarked;
