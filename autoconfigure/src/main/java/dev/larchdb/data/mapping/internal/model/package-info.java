/** What each entity class stores, checked and prepared once, and where a stored schema keeps it. */
@NullMarked
package dev.larchdb.data.mapping.internal.model;

import org.jspecify.annotations.NullMarked;
