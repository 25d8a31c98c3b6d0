package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.Shape;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link MappingReader} finds in an entity class. Each accessor of the shape belongs to one part.
 *
 * @param name the name under which the class is stored
 * @param values those other than the id and the version
 * @param indexes those that no parent entity declares
 * @param aliases paths of Java names that stand for other paths, and have nothing stored of their own
 */
public record EntityParts(
        String name,
        Shape shape,
        IdProperty id,
        @Nullable VersionProperty version,
        List<ValueProperty> values,
        List<LinkParts> links,
        List<Accessor> largeObjects,
        List<IndexDescription> indexes,
        Map<String, String> aliases) {}
