/** Makes Java objects of a statement's rows. */
@NullMarked
package dev.larchdb.data.template.jpql.internal.result;

import org.jspecify.annotations.NullMarked;
