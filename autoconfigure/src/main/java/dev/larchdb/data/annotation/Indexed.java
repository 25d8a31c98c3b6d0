package dev.larchdb.data.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Indexes a property, or each element of a collection. It also works on a property of an embedded value. */
@Documented
@Target({ElementType.FIELD, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface Indexed {
    /** Whether two entities may not have the same value. Nulls never collide. */
    boolean unique() default false;

    /** Whether strings that differ only in case count as the same, in every locale. */
    boolean ignoreCase() default false;
}
