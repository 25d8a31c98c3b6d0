/** Entity callbacks: declare one as a bean, and it is called for every entity of its type argument, inside the transaction. */
@NullMarked
package dev.larchdb.data.mapping.callback;

import org.jspecify.annotations.NullMarked;
