package dev.larchdb.data.repository;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method whose {@link Query} is an update or a delete. It returns {@code void}, or as an {@code int} or a
 * {@code long} how many entities the statement selected.
 *
 * <p>The statement changes all of them or none. Versions are raised and indexes, links and unique values kept true, but no
 * callback runs and nothing is audited. It waits for the locks on its entities, so a hot row makes it slower
 * and does not fail it. Outside a transaction it commits by itself, and is retried after a conflict.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface Modifying {
    /** Accepted as in Spring Data JPA, and without effect: a {@code save} is seen by the next statement at once. */
    boolean flushAutomatically() default false;

    /** Accepted as in Spring Data JPA, and without effect: no loaded entity is kept, so the next read sees the change. */
    boolean clearAutomatically() default false;
}
