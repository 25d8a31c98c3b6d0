/** Finds repository interfaces and registers them as beans. */
@NullMarked
package dev.larchdb.data.repository.config;

import org.jspecify.annotations.NullMarked;
