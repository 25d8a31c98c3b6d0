/** Spring's transactions and exceptions for a Larch database. */
@NullMarked
package dev.larchdb.data.transaction;

import org.jspecify.annotations.NullMarked;
