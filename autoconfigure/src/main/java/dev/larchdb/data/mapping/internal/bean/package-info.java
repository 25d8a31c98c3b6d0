/** Reads classes with Larch's own annotations, through Spring Data's description of them, into the entity model. */
@NullMarked
package dev.larchdb.data.mapping.internal.bean;

import org.jspecify.annotations.NullMarked;
