/** The stored keys as the layers see them: plain bytes, each starting with the tag of its space. */
@NullMarked
package dev.larchdb.engine.internal.space;

import org.jspecify.annotations.NullMarked;
