/** The objects of a replica, and their bytes. */
@NullMarked
package dev.larchdb.engine.internal.replica.form;

import org.jspecify.annotations.NullMarked;
