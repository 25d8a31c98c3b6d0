package dev.larchdb.autoconfigure.jpa.internal.report;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.transaction.LarchTransactionManager;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.NamedNativeQuery;
import jakarta.persistence.NamedStoredProcedureQuery;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.util.ClassUtils;

/** Looks through an application for what the mapping of its entities does not show. It makes no bean. */
public record ApplicationSurvey(ListableBeanFactory beans, StartupReport report) {
    private static final String MANAGER = "transactionManager";
    /** The settings by which Hibernate hands a part of its work to the application's code. */
    private static final Pattern HOOKS =
            Pattern.compile("hibernate\\.(tenant_identifier_resolver|multi_tenant_connection_provider"
                    + "|session_factory\\.(session_scoped_)?interceptor|integrator_provider|event\\.listener\\..*)");

    /** Returns the obstacles that must keep the entities' schema from being stored. */
    public List<String> checkBeforeMapping(Collection<Class<?>> classes, Map<String, Object> settings) {
        List<String> found = new ArrayList<>();
        settings.keySet().stream()
                .filter(HOOKS.asMatchPredicate())
                .sorted()
                .forEach(name ->
                        found.add(name + " is set, and Larch has neither Hibernate's tenants nor its interceptors"
                                + " and events. Do that work in entity listeners and queries."));
        for (Class<?> type : classes) {
            Entity entity = type.getAnnotation(Entity.class);
            String name = entity == null ? null : entity.name().isEmpty() ? type.getSimpleName() : entity.name();
            beans.getBeanProvider(LarchMappingContext.class).stream()
                    .flatMap(own -> own.getPersistentEntities().stream())
                    .filter(other -> other.isEntity() && other.getStoredName().equals(name))
                    .forEach(other -> found.add(type.getName() + " is a JPA entity and "
                            + other.getType().getName() + " one of Larch's own, and both would be stored as " + name
                            + ". Give one another name."));
        }
        return found;
    }

    /** The factory is null if the mapping has been refused. Larch may keep its own data in the {@code DataSource}. */
    public void check(PersistenceUnitInfo unit, @Nullable EntityManagerFactory factory, boolean storedInDataSource) {
        checkUnits();
        checkTransactionManager();
        unit.getManagedClassNames()
                .forEach(name -> checkNamedSql(ClassUtils.resolveClassName(name, unit.getClassLoader())));
        if (ClassUtils.isPresent("org.springframework.data.jpa.repository.Query", unit.getClassLoader())) {
            DeclaredQueries.check(beans, factory, report);
        }
        SqlInCode.check(beans, storedInDataSource, report);
    }

    private void checkUnits() {
        String[] units = beans.getBeanNamesForType(AbstractEntityManagerFactoryBean.class, true, false);
        if (units.length > 1) {
            report.obstacle(
                    "The beans "
                            + Arrays.stream(units)
                                    .map(BeanFactoryUtils::transformedBeanName)
                                    .collect(Collectors.joining(", "))
                            + " each make an EntityManagerFactory, and Larch serves one persistence unit. Put all entities into one.");
        }
    }

    private void checkTransactionManager() {
        Class<?> type = beans.containsBean(MANAGER) ? beans.getType(MANAGER, false) : null;
        if (type != null
                && !type.isInterface()
                && type != LarchTransactionManager.class
                && !JpaTransactionManager.class.isAssignableFrom(type)) {
            report.obstacle("The bean transactionManager is a " + type.getSimpleName() + ", which cannot begin Larch's"
                    + " transactions. Take it out, or give it another name.");
        } else if (type != LarchTransactionManager.class
                && (type == PlatformTransactionManager.class
                        || beans.getBeanNamesForType(JpaTransactionManager.class, true, false).length > 0)) {
            report.warning(
                    "The application declares its own transaction manager, so Larch's own repositories take no part"
                            + " in its JPA transactions. Take that bean out, and one @Transactional covers both.");
        }
    }

    private void checkNamedSql(Class<?> type) {
        for (NamedNativeQuery query : type.getDeclaredAnnotationsByType(NamedNativeQuery.class)) {
            report.nativeQuery("\"" + query.name() + "\" on " + type.getName());
        }
        for (NamedStoredProcedureQuery query : type.getDeclaredAnnotationsByType(NamedStoredProcedureQuery.class)) {
            report.procedure("\"" + query.name() + "\" on " + type.getName());
        }
    }
}
