package dev.larchdb.data.mapping.internal.annotations;

import dev.larchdb.data.mapping.internal.description.PropertyDescription;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.mapping.PersistentProperty;

/**
 * Warns of the annotations of JPA, Hibernate and Bean Validation that have no effect on stored classes. It goes by
 * their names, so none of those libraries need be present.
 */
public final class IgnoredAnnotations {
    private static final Log LOG = LogFactory.getLog("dev.larchdb.data.mapping");
    private static final Set<String> PACKAGES =
            Set.of(JpaLeftovers.PACKAGE, "javax.persistence", "org.hibernate.annotations");

    /** These ask for what Larch does anyway, or are refused where it does not. */
    private static final Set<String> FULFILLED = Set.of(
            "Entity",
            "MappedSuperclass",
            "Embeddable",
            "Embedded",
            "Id",
            "EmbeddedId",
            "GeneratedValue",
            "Version",
            "Transient",
            "ElementCollection",
            "Enumerated",
            "Lob",
            "NamedQuery",
            "NamedQueries",
            "OrderColumn");

    private static final Set<String> RELATIONSHIPS = Set.of("OneToOne", "OneToMany", "ManyToOne", "ManyToMany");

    private final BooleanSupplier validated;
    private final Set<Class<?>> seen = new HashSet<>();

    /** The supplier tells whether saves are validated. */
    public IgnoredAnnotations(BooleanSupplier validated) {
        this.validated = validated;
    }

    /** Logs one warning for those of some classes that have not had theirs. */
    public synchronized void warnOf(List<PersistentEntity<?, ?>> types) {
        Findings findings = new Findings(validated.getAsBoolean());
        types.forEach(type -> inspect(type, findings));
        if (!findings.byPlace.isEmpty()) {
            LOG.warn(findings.toString());
        }
    }

    private void inspect(PersistentEntity<?, ?> stored, Findings findings) {
        Class<?> type = stored.getType();
        for (;
                type != null && type != Object.class && type != Record.class && seen.add(type);
                type = type.getSuperclass()) {
            String name = type.getSimpleName();
            findings.add(name, type, null);
            for (Field field : type.getDeclaredFields()) {
                findings.add(name + "." + field.getName(), field, propertyOf(stored, field));
                findings.addArguments(name + "." + field.getName(), field.getAnnotatedType());
            }
            for (Method method : type.getDeclaredMethods()) {
                // A record's accessor repeats the annotations of its field.
                if (method.getParameterCount() == 0 && !method.isSynthetic() && !isAccessor(method)) {
                    findings.add(name + "." + method.getName() + "()", method, null);
                }
            }
        }
    }

    private static boolean isAccessor(Method method) {
        Class<?> type = method.getDeclaringClass();
        return type.isRecord()
                && Stream.of(type.getRecordComponents())
                        .anyMatch(each -> each.getName().equals(method.getName()));
    }

    private @Nullable PropertyDescription propertyOf(PersistentEntity<?, ?> stored, Field field) {
        for (PersistentProperty<?> property : stored) {
            if (field.equals(property.getField())) {
                return LarchAnnotations.describe(property);
            }
        }
        return null;
    }

    private static final class Findings {
        private final boolean validated;
        private final Map<String, Set<String>> byPlace = new TreeMap<>();
        private boolean mappings;
        private boolean constraints;

        Findings(boolean validated) {
            this.validated = validated;
        }

        void add(String place, AnnotatedElement element, @Nullable PropertyDescription property) {
            for (Annotation annotation : element.getDeclaredAnnotations()) {
                boolean mapping = isIgnoredMapping(annotation, property);
                boolean constraint = !validated && isConstraint(annotation.annotationType());
                if (mapping || constraint) {
                    byPlace.computeIfAbsent(place, unused -> new TreeSet<>()).add(describe(annotation));
                }
                mappings |= mapping;
                constraints |= constraint;
            }
        }

        /** Finds the constraints on elements, as in {@code List<@Email String>}. */
        void addArguments(String place, AnnotatedType type) {
            if (type instanceof AnnotatedParameterizedType generic) {
                for (AnnotatedType argument : generic.getAnnotatedActualTypeArguments()) {
                    add(place, argument, null);
                    addArguments(place, argument);
                }
            }
        }

        @Override
        public String toString() {
            StringBuilder text = new StringBuilder("These annotations have no effect on what Larch stores:");
            byPlace.forEach((place, found) ->
                    text.append("\n  ").append(place).append(": ").append(String.join(" ", found)));
            if (mappings) {
                text.append(
                        "\nUse @Indexed for a unique column, @CompositeIndex for a unique constraint, the cascade and"
                                + " orderBy of @Link or @Inverse for a cascade and an order, @Link(owned = true) for orphanRemoval,"
                                + " and a callback bean for a lifecycle method.");
            }
            if (constraints) {
                text.append("\nTo check the constraints on every save, set larch.validation.enabled=true.");
            }
            return text.toString();
        }

        private static boolean isIgnoredMapping(Annotation annotation, @Nullable PropertyDescription property) {
            Class<?> type = annotation.annotationType();
            if (!PACKAGES.contains(type.getPackageName())) {
                return false;
            }
            if (!type.getPackageName().equals(JpaLeftovers.PACKAGE)) {
                return true;
            }
            if (RELATIONSHIPS.contains(type.getSimpleName()) && property != null && property.isLinkOrInverse()) {
                Set<String> given = attributesOf(annotation);
                return (!property.owned() && (given.contains("orphanRemoval") || lacksCascade(annotation, property)))
                        || (!property.required() && given.contains("optional"));
            }
            if (type.getSimpleName().equals("OrderBy") && property != null) {
                return property.orderBy() == null;
            }
            return !FULFILLED.contains(type.getSimpleName());
        }

        /** Refreshing and detaching have no counterpart, so nothing can be lacking for them. */
        private static boolean lacksCascade(Annotation relationship, PropertyDescription property) {
            return AnnotationUtils.getValue(relationship, "cascade") instanceof Enum<?>[] kinds
                    && Stream.of(kinds).anyMatch(kind -> switch (kind.name()) {
                        case "ALL" -> !property.saves() || !property.deletes();
                        case "PERSIST", "MERGE" -> !property.saves();
                        case "REMOVE" -> !property.deletes();
                        default -> false;
                    });
        }

        /** A constraint that is repeated lies in a container. */
        private static boolean isConstraint(Class<?> type) {
            Class<?> repeated = type.getSimpleName().equals("List") ? type.getEnclosingClass() : null;
            return Stream.of((repeated != null ? repeated : type).getDeclaredAnnotations())
                    .anyMatch(meta -> meta.annotationType().getName().equals("jakarta.validation.Constraint"));
        }

        private static String describe(Annotation annotation) {
            Class<?> type = annotation.annotationType();
            Class<?> named = Objects.requireNonNullElse(
                    type.getSimpleName().equals("List") ? type.getEnclosingClass() : null, type);
            Set<String> given = PACKAGES.contains(type.getPackageName()) ? attributesOf(annotation) : Set.of();
            return "@" + named.getSimpleName() + (given.isEmpty() ? "" : "(" + String.join(", ", given) + ")");
        }

        /** Returns the names of the attributes that are not at their defaults. */
        private static Set<String> attributesOf(Annotation annotation) {
            return Arrays.stream(annotation.annotationType().getDeclaredMethods())
                    .filter(each -> !Objects.deepEquals(
                            each.getDefaultValue(), AnnotationUtils.getValue(annotation, each.getName())))
                    .map(Method::getName)
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }
}
