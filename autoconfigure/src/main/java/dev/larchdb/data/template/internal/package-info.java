/** What repositories, queries and Spring Boot's configuration need of a template, and users do not. */
@NullMarked
package dev.larchdb.data.template.internal;

import org.jspecify.annotations.NullMarked;
