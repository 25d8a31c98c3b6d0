/** What a class declares of its mapping, in terms that know no annotation. */
@NullMarked
package dev.larchdb.data.mapping.internal.description;

import org.jspecify.annotations.NullMarked;
