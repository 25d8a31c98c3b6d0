package dev.larchdb.data.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.Reference;

/**
 * The other side of a {@link Link}: the entities that link to this one. Changing either side and saving that side is
 * enough. On a single entity or {@code Ref}, it also says that at most one entity links here.
 */
@Documented
@Reference
@Target({ElementType.FIELD, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface Inverse {
    /** The name of the {@link Link} property in the other class. */
    String value();

    /** What passes to the entities that link here. */
    Cascade[] cascade() default {};

    /**
     * Sorts a collection by its members' stored properties, such as {@code "year desc, title"}. Members that have been added
     * come last until they are saved.
     */
    String orderBy() default "";
}
