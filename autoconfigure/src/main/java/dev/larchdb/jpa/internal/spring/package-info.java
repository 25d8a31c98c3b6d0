/** The persistence context's part in Spring's transactions, and its failures as Spring's. */
@NullMarked
package dev.larchdb.jpa.internal.spring;

import org.jspecify.annotations.NullMarked;
