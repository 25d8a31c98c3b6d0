/** Makes Larch the JPA provider of a Spring Boot application that sets {@code larch.jpa.enabled}. */
@NullMarked
package dev.larchdb.autoconfigure.jpa;

import org.jspecify.annotations.NullMarked;
