/** Turns the layouts of JPA entities into the shared entity model, and keeps beside each model what only JPA knows. */
@NullMarked
package dev.larchdb.jpa.internal.model;

import org.jspecify.annotations.NullMarked;
