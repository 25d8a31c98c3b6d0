/** What JPA's annotations say of an entity, in the terms that they use: attributes, columns, join columns and ids. */
@NullMarked
package dev.larchdb.jpa.internal.layout;

import org.jspecify.annotations.NullMarked;
