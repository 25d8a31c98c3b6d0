/** JPA's values in their stored forms, and the limits that their SQL columns would have set. */
@NullMarked
package dev.larchdb.jpa.internal.column;

import org.jspecify.annotations.NullMarked;
