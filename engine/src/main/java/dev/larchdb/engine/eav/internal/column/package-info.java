/** The rows and links of a leaf as decoded columns, and the scans and lookups with which queries read them. */
@NullMarked
package dev.larchdb.engine.eav.internal.column;

import org.jspecify.annotations.NullMarked;
