package dev.larchdb.data.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.Reference;

/**
 * Links to other entities: to one, loaded with its owner; to a {@code Ref} of one, loaded on demand; or to a lazy
 * {@code Set} or {@code List} of them. Every link can be followed backwards with {@link Inverse}.
 */
@Documented
@Reference
@Target({ElementType.FIELD, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface Link {
    /** Whether targets are saved with the owner, and deleted with it or when they are taken out. */
    boolean owned() default false;

    /** Whether the link may not be null, and its target cannot be deleted while it is linked. */
    boolean required() default false;

    /** Whether a target cannot be deleted while it is linked, although the link may be null. */
    boolean foreignKey() default false;

    /** What passes to the targets. An {@link #owned} link needs none of it. */
    Cascade[] cascade() default {};

    /**
     * Sorts a collection by its members' stored properties, such as {@code "year desc, title"}. Members that have been added
     * come last until they are saved.
     */
    String orderBy() default "";
}
