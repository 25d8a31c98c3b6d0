package dev.larchdb.data.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.Persistent;

/**
 * Marks a class or record whose instances are stored under an id.
 *
 * <p>An entity that extends another shares its ids, and is found by its links and queries. A superclass
 * without this annotation only hands down its fields.
 */
@Documented
@Persistent
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface Entity {
    /** The stored name. By default it is the simple name of the class, which can therefore change its package. */
    String name() default "";
}
