/** What the names and the values of a statement mean in the entity classes. */
@NullMarked
package dev.larchdb.data.template.jpql.internal.terms;

import org.jspecify.annotations.NullMarked;
