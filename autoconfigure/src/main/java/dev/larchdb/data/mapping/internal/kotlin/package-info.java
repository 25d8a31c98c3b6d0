/** Reads what the Kotlin compiler says about a class, without depending on Kotlin. */
@NullMarked
package dev.larchdb.data.mapping.internal.kotlin;

import org.jspecify.annotations.NullMarked;
