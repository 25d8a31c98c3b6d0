package dev.larchdb.data.mapping.internal.annotations;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Cascade;
import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.internal.description.ClassDescription;
import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.description.PropertyDescription;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.annotation.TypeAlias;
import org.springframework.data.mapping.PersistentProperty;

/** Reads the annotations of {@code dev.larchdb.data.annotation}, and accepts what Spring Data makes of its own. */
public final class LarchAnnotations {

    private LarchAnnotations() {}

    public static boolean isEntity(Class<?> type) {
        return AnnotatedElementUtils.isAnnotated(type, Entity.class);
    }

    public static ClassDescription describe(Class<?> type) {
        Entity entity = AnnotatedElementUtils.getMergedAnnotation(type, Entity.class);
        TypeAlias alias = type.getDeclaredAnnotation(TypeAlias.class);
        List<IndexDescription> indexes = new ArrayList<>();
        for (CompositeIndex index : type.getDeclaredAnnotationsByType(CompositeIndex.class)) {
            indexes.add(new IndexDescription(List.of(index.value()), index.unique(), index.ignoreCase()));
        }
        return new ClassDescription(
                entity != null,
                entity == null || entity.name().isEmpty() ? type.getSimpleName() : entity.name(),
                alias == null ? type.getSimpleName() : alias.value(),
                List.copyOf(indexes));
    }

    /** The property may still be under construction, so this asks only for its name, type, members and annotations. */
    public static PropertyDescription describe(PersistentProperty<?> property) {
        Attribute attribute = property.findAnnotation(Attribute.class);
        Link link = property.findAnnotation(Link.class);
        Inverse inverse = property.findAnnotation(Inverse.class);
        Indexed indexed = property.findAnnotation(Indexed.class);
        List<Cascade> cascade =
                link != null ? List.of(link.cascade()) : inverse != null ? List.of(inverse.cascade()) : List.of();
        String orderBy = link != null ? link.orderBy() : inverse != null ? inverse.orderBy() : "";
        return new PropertyDescription(
                attribute == null ? property.getName() : attribute.name(),
                link != null,
                link != null && link.owned(),
                link != null && (link.required() || isNeverNull(property)),
                link != null && link.foreignKey(),
                cascade.contains(Cascade.SAVE),
                cascade.contains(Cascade.DELETE),
                orderBy.isEmpty() ? null : orderBy,
                inverse == null ? null : inverse.value(),
                indexed == null
                        ? null
                        : new IndexDescription(List.of(property.getName()), indexed.unique(), indexed.ignoreCase()));
    }

    /** Tells whether a class declares a link or an inverse, without making a model of it. */
    public static boolean declaresLinks(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .anyMatch(field -> AnnotatedElementUtils.isAnnotated(field, Link.class)
                        || AnnotatedElementUtils.isAnnotated(field, Inverse.class));
    }

    /** Tells whether a class or any of its supertypes is an entity. */
    public static boolean isOrExtendsEntity(Class<?> type) {
        Class<?> above = type.getSuperclass();
        return isEntity(type)
                || (above != null && isOrExtendsEntity(above))
                || Stream.of(type.getInterfaces()).anyMatch(LarchAnnotations::isOrExtendsEntity);
    }

    /** Tells a link to one entity that Kotlin declares non-null. */
    private static boolean isNeverNull(PersistentProperty<?> link) {
        return !link.isCollectionLike() && KotlinDeclarations.isNeverNull(link.getField());
    }
}
