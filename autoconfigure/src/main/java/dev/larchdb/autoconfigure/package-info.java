/** Spring Boot's auto-configuration of Larch, and its settings. */
@NullMarked
package dev.larchdb.autoconfigure;

import org.jspecify.annotations.NullMarked;
