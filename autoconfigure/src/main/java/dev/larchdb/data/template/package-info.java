/** The template that repositories are built on, and migrations. */
@NullMarked
package dev.larchdb.data.template;

import org.jspecify.annotations.NullMarked;
