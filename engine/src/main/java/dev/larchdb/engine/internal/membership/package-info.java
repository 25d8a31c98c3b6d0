/** All that differs between an instance that has its storage to itself and one of several on the same tables. */
@NullMarked
package dev.larchdb.engine.internal.membership;

import org.jspecify.annotations.NullMarked;
