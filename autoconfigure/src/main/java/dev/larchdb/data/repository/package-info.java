/** The repository interface that adds Larch's own abilities to Spring Data's. */
@NullMarked
package dev.larchdb.data.repository;

import org.jspecify.annotations.NullMarked;
