/** JSON for linked entities. */
@NullMarked
package dev.larchdb.data.jackson;

import org.jspecify.annotations.NullMarked;
