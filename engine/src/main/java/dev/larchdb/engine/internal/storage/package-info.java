/** Where commits, pages and checkpoints are kept. All three are opaque bytes here. */
@NullMarked
package dev.larchdb.engine.internal.storage;

import org.jspecify.annotations.NullMarked;
