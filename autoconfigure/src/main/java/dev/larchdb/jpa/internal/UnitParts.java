package dev.larchdb.jpa.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.jpa.internal.criteria.LarchCriteriaBuilder;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.graph.NamedGraphs;
import dev.larchdb.jpa.internal.metamodel.UnitMetamodel;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.query.QueryFactory;
import dev.larchdb.jpa.internal.write.BeanValidation;
import dev.larchdb.jpa.internal.write.IdNumbers;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;

/** What the entity managers of one factory share. */
record UnitParts(
        EntityMappings mappings,
        Metamodel metamodel,
        CriteriaBuilder criteria,
        QueryFactory queries,
        NamedGraphs graphs,
        IdNumbers numbers,
        BiConsumer<LifecycleEvent, Object> validation) {
    /** Reads a unit's classes, and brings the stored schema up to date unless there are obstacles. */
    static UnitParts of(UnitSettings unit, Obstacles obstacles) {
        Map<Class<?>, Object> instances = new ConcurrentHashMap<>();
        // Making one bean may need another, so this cannot be computeIfAbsent.
        Function<Class<?>, Object> once = type -> {
            Object known = instances.get(type);
            Object made = known != null ? known : unit.instances().apply(type);
            return known != null ? known : Objects.requireNonNullElse(instances.putIfAbsent(type, made), made);
        };
        EntityMappings mappings = new EntityMappings(
                unit.database(), unit.classes(), unit.defaultListeners(), once, unit.columnDefaults(), obstacles);
        UnitMetamodel metamodel = new UnitMetamodel(
                mappings.all().stream().<Class<?>>map(EntityMapping::type).toList());
        NamedGraphs graphs = new NamedGraphs(metamodel, obstacles);
        obstacles.throwIfAny();
        Renames.follow(mappings, obstacles);
        obstacles.attempt(() -> mappings.sessions().schema().start(new AddedColumns(mappings)::fill));
        obstacles.throwIfAny();
        QueryFactory queries = new QueryFactory(mappings);
        queries.declare(metamodel.getManagedTypes().stream()
                        .<Class<?>>map(ManagedType::getJavaType)
                        .toList())
                .forEach(obstacles::add);
        obstacles.throwIfAny();
        metamodel.fillStaticClasses(
                queries.namedQueries(Object.class),
                graphs.all(entity -> true).stream()
                        .collect(Collectors.toMap(graph -> String.valueOf(graph.getName()), graph -> graph)));
        return new UnitParts(
                mappings,
                metamodel,
                new LarchCriteriaBuilder(metamodel),
                queries,
                graphs,
                new IdNumbers(mappings),
                validation(unit, mappings));
    }

    LarchDatabase database() {
        return mappings.sessions().access().database();
    }

    private static BiConsumer<LifecycleEvent, Object> validation(UnitSettings unit, EntityMappings mappings) {
        String mode = String.valueOf(unit.properties().get(UnitSettings.VALIDATION_MODE))
                .toUpperCase(Locale.ROOT);
        boolean required = mode.contains("CALLBACK");
        boolean wanted = required
                || (!mode.equals("NONE")
                        && !mode.equals("DDL")
                        && ClassUtils.isPresent("jakarta.validation.Validation", UnitParts.class.getClassLoader()));
        return wanted ? new BeanValidation(unit.properties(), mappings, required) : (event, entity) -> {};
    }
}
