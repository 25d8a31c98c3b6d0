package dev.larchdb.data.repository.config;

import dev.larchdb.data.repository.support.LarchRepositoryFactoryBean;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.Import;
import org.springframework.data.repository.config.BootstrapMode;
import org.springframework.data.repository.config.DefaultRepositoryBaseClass;

/**
 * Registers the repositories in some packages, by default that of the annotated class. Spring Boot does this by
 * itself for the application's packages, unless this annotation is used.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@Import(LarchRepositoriesRegistrar.class)
public @interface EnableLarchRepositories {
    /** The same as {@link #basePackages}. */
    String[] value() default {};

    /** The packages to scan. */
    String[] basePackages() default {};

    /** Classes whose packages are scanned. */
    Class<?>[] basePackageClasses() default {};

    /** If given, only the interfaces that match are repositories. */
    Filter[] includeFilters() default {};

    /** Interfaces to leave out. */
    Filter[] excludeFilters() default {};

    /** Whether interfaces inside classes are found too. */
    boolean considerNestedRepositories() default false;

    /** What follows a fragment interface's name in the name of its implementation. */
    String repositoryImplementationPostfix() default "Impl";

    /** A subclass of {@code SimpleLarchRepository} to build every repository on. */
    Class<?> repositoryBaseClass() default DefaultRepositoryBaseClass.class;

    /** The factory bean that creates each repository. */
    Class<?> repositoryFactoryBeanClass() default LarchRepositoryFactoryBean.class;

    /** The name of the template bean, where there are several. */
    String larchTemplateRef() default "";

    /** When the repositories are created. */
    BootstrapMode bootstrapMode() default BootstrapMode.DEFAULT;

    /** The properties file of named queries, by default {@code classpath*:META-INF/larch-named-queries.properties}. */
    String namedQueriesLocation() default "";
}
