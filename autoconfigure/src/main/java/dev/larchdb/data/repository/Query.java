package dev.larchdb.data.repository;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.QueryAnnotation;

/**
 * Gives a repository method its statement in JPQL. The statement, its parameters and the method's return type are checked
 * when the repository is created.
 *
 * <pre>{@code
 * @Query("select t from Track t where t.genre.name = :genre and t.seconds > :seconds")
 * Page<Track> longTracks(String genre, int seconds, Pageable page);
 * }</pre>
 *
 * <p>An update or a delete needs {@link Modifying} too.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@QueryAnnotation
public @interface Query {
    /** The statement. If it is empty, the named query is used. */
    String value() default "";

    /** The statement for the total of a {@code Page}. By default the rows of the statement itself are counted. */
    String countQuery() default "";

    /** The name of a named query. By default that is the entity's simple class name, a dot and the method's name. */
    String name() default "";

    /** Larch runs no SQL, so {@code true} stops the start with an error that names the method. */
    boolean nativeQuery() default false;
}
