package dev.larchdb.jpa.internal.declaration;

import dev.larchdb.jpa.internal.error.Obstacles;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * Reads the annotations of Hibernate and of Bean Validation by their names, so that neither is needed. Each of Hibernate's is
 * honoured, or is a hint that changes no result, or is refused.
 */
public final class VendorAnnotations {
    private static final String HIBERNATE = "org.hibernate.annotations.";

    private static final Set<String> HONOURED = Set.of(
            "ColumnDefault",
            "CreationTimestamp",
            "CurrentTimestamp",
            "DynamicInsert",
            "DynamicUpdate",
            "GenericGenerator",
            "GenericGenerators",
            "Immutable",
            "JdbcTypeCode",
            "NaturalId",
            "OnDelete",
            "SortComparator",
            "SortNatural",
            "UpdateTimestamp",
            "UuidGenerator");

    private static final Set<String> HINTS = Set.of(
            "Array",
            "Bag",
            "BatchSize",
            "Cache",
            "Comment",
            "Comments",
            "ConcreteProxy",
            "DiscriminatorOptions",
            "Fetch",
            "FetchProfile",
            "FetchProfiles",
            "FetchProfileOverride",
            "FetchProfileOverrides",
            "Index",
            "JdbcType",
            "LazyCollection",
            "LazyGroup",
            "LazyToOne",
            "ListIndexBase",
            "Mutability",
            "Nationalized",
            "NaturalIdCache",
            "PartitionKey",
            "Proxy",
            "QueryCacheLayout",
            "RowId",
            "SecondaryRow",
            "SecondaryRows",
            "SelectBeforeUpdate",
            "Struct",
            "TimeZoneStorage");

    private static final Map<String, String> REMEDIES = Map.ofEntries(
            Map.entry("Formula", "Compute the value in a @Transient getter, or in the query that needs it."),
            Map.entry("SQLRestriction", "Put the condition into the queries that need it."),
            Map.entry("Where", "Put the condition into the queries that need it."),
            Map.entry("Filter", "Put the condition into the queries that need it."),
            Map.entry(
                    "SQLDelete",
                    "Set the entity's flag yourself in place of removing it. Larch's history keeps what is deleted."),
            Map.entry(
                    "SoftDelete",
                    "Give the entity a flag of its own, or delete it: Larch's history keeps what is deleted."),
            Map.entry("SQLOrder", "Use jakarta.persistence.OrderBy."),
            Map.entry("Cascade", "Use the association's own cascade attribute."),
            Map.entry("Check", "Use a Bean Validation constraint."),
            Map.entry("Generated", "Set the value in a @PrePersist or @PreUpdate method."),
            Map.entry("Type", "Use an AttributeConverter."),
            Map.entry("NamedQuery", "Use jakarta.persistence.NamedQuery."),
            Map.entry("NotFound", "Remove it: in Larch a link never leads to a missing entity."));

    private VendorAnnotations() {}

    /** Returns the attributes of one of Hibernate's annotations, or null if it is absent. */
    public static @Nullable Map<String, @Nullable Object> hibernate(AnnotatedElement element, String simpleName) {
        return named(element, HIBERNATE + simpleName);
    }

    /** Returns one attribute of one of Hibernate's annotations as text, or null if the annotation is absent. */
    public static @Nullable String hibernate(AnnotatedElement element, String simpleName, String attribute) {
        Map<String, @Nullable Object> found = hibernate(element, simpleName);
        return found == null ? null : String.valueOf(found.get(attribute));
    }

    /** Returns the attributes of a constraint that holds in the default group, or null if there is none. */
    public static @Nullable Map<String, @Nullable Object> constraint(AnnotatedElement element, String name) {
        Map<String, @Nullable Object> found = named(element, name);
        return found != null && found.get("groups") instanceof Class<?>[] groups && groups.length > 0 ? null : found;
    }

    /** Notes each annotation that would change results if it were passed over. */
    public static void check(AnnotatedElement element, String where, Obstacles obstacles) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            Class<? extends Annotation> type = annotation.annotationType();
            String name = type.getSimpleName();
            if (type.getName().startsWith("org.hibernate.envers.")) {
                obstacles.add(
                        where + " has @" + name + " of Hibernate Envers, which needs Hibernate. Remove it, and read"
                                + " past states from Larch's history.");
            } else if (type.getName().startsWith("org.hibernate.search.")) {
                obstacles.add(where + " has @" + name + " of Hibernate Search, which needs Hibernate. Remove it.");
            } else if (type.getName().startsWith(HIBERNATE)
                    ? !HONOURED.contains(name) && !HINTS.contains(name)
                    : hibernate(type, "IdGeneratorType") != null || hibernate(type, "ValueGenerationType") != null) {
                obstacles.add(
                        where + " has @" + name + ", which changes what Hibernate does in a way that Larch cannot. "
                                + REMEDIES.getOrDefault(name, "Do that in the application's own code, and remove it."));
            }
        }
    }

    private static @Nullable Map<String, @Nullable Object> named(AnnotatedElement element, String name) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (annotation.annotationType().getName().equals(name)) {
                return AnnotationUtils.getAnnotationAttributes(annotation);
            }
        }
        return null;
    }
}
