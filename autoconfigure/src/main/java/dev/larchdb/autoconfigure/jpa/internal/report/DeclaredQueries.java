package dev.larchdb.autoconfigure.jpa.internal.report;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.query.Procedure;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;

/** Finds the methods of Spring Data JPA's repositories that cannot work, all of them, before the first is made. */
public final class DeclaredQueries {
    /** Spring Data takes these wildcards out of the text, and puts them into the argument. */
    private static final Pattern WILDCARDS = Pattern.compile("(?i)(like\\s+)%?([:?]\\w+)%?");

    private DeclaredQueries() {}

    /** Without a factory, which a mapping that is refused does not give, no JPQL is checked. */
    public static void check(ListableBeanFactory beans, @Nullable EntityManagerFactory factory, StartupReport report) {
        try (EntityManager entities = factory == null ? null : factory.createEntityManager()) {
            for (String name : beans.getBeanNamesForType(JpaRepositoryFactoryBean.class, true, false)) {
                Class<?> repository = beans.getType(BeanFactoryUtils.transformedBeanName(name), false);
                if (repository != null) {
                    Arrays.stream(repository.getMethods())
                            .filter(method ->
                                    !method.getDeclaringClass().getName().startsWith("org.springframework.data."))
                            .sorted(Comparator.comparing(Method::getName))
                            .forEach(method -> check(method, entities, report));
                }
            }
        }
    }

    private static void check(Method method, @Nullable EntityManager entities, StartupReport report) {
        Query query = AnnotatedElementUtils.findMergedAnnotation(method, Query.class);
        if (AnnotatedElementUtils.hasAnnotation(method, Procedure.class)) {
            report.procedure(placeOf(method));
        } else if (query != null && query.nativeQuery()) {
            report.nativeQuery(placeOf(method));
        } else if (query != null && entities != null) {
            for (String text : new String[] {query.value(), query.countQuery()}) {
                // Text with an expression in it is Spring Data's to complete, and to check.
                if (!text.isBlank() && !text.contains("#{") && !text.contains("${")) {
                    try {
                        entities.createQuery(WILDCARDS.matcher(text).replaceAll("$1$2"));
                    } catch (IllegalArgumentException | PersistenceException e) {
                        report.obstacle(placeOf(method) + " has a query that Larch cannot run. " + e.getMessage());
                    }
                }
            }
        }
    }

    private static String placeOf(Method method) {
        return Arrays.stream(method.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(
                        ", ", method.getDeclaringClass().getName() + "." + method.getName() + "(", ")"));
    }
}
