/** The stored schema, resolved into handles that know the keys of each type, attribute, link and index. */
@NullMarked
package dev.larchdb.engine.eav.internal.catalog;

import org.jspecify.annotations.NullMarked;
