/** Runs the application's entity callbacks, Bean Validation among them. */
@NullMarked
package dev.larchdb.data.mapping.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
