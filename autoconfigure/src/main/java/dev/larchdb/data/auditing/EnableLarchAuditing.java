package dev.larchdb.data.auditing;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Fills in {@code @CreatedDate}, {@code @CreatedBy}, {@code @LastModifiedDate} and {@code @LastModifiedBy} on each
 * save. An auditor that is a string or a {@code Principal} also becomes the commit's user in the history.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@Import(AuditingRegistrar.class)
public @interface EnableLarchAuditing {
    /** The name of the {@code AuditorAware} bean, where there are several. */
    String auditorAwareRef() default "";

    /** The name of the {@code DateTimeProvider} bean, where there are several. */
    String dateTimeProviderRef() default "";

    /** Whether the dates are set. */
    boolean setDates() default true;

    /** Whether creating an entity counts as its last modification too. */
    boolean modifyOnCreate() default true;
}
