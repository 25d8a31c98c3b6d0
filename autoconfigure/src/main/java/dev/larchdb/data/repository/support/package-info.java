/** Builds repositories: the factory, its bean, and the base class that users may extend. */
@NullMarked
package dev.larchdb.data.repository.support;

import org.jspecify.annotations.NullMarked;
