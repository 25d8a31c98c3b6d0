package dev.larchdb.data.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Indexes several properties of an entity together: {@code @CompositeIndex({"lastName", "address.city"})}. */
@Documented
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Repeatable(CompositeIndex.List.class)
public @interface CompositeIndex {
    /**
     * The properties in the index's order: values, paths into embedded values, or links to one entity. A unique index may also
     * name an {@link Inverse} that holds one entity.
     */
    String[] value();

    /** Whether two entities may not agree in all of the properties. Entities with a null among them never collide. */
    boolean unique() default false;

    /** Whether strings that differ only in case count as the same, in every locale. */
    boolean ignoreCase() default false;

    /** Holds repeated annotations. */
    @Documented
    @Target(ElementType.TYPE)
    @Retention(RetentionPolicy.RUNTIME)
    @interface List {
        CompositeIndex[] value();
    }
}
