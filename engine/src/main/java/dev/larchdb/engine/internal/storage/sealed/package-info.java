/** The plain view of a storage that holds only sealed bytes. */
@NullMarked
package dev.larchdb.engine.internal.storage.sealed;

import org.jspecify.annotations.NullMarked;
