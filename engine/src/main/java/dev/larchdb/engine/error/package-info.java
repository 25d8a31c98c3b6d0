/** The failures that the engine reports. All are unchecked. */
@NullMarked
package dev.larchdb.engine.error;

import org.jspecify.annotations.NullMarked;
