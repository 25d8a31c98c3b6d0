package dev.larchdb.engine.eav.schema;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A type of entity, with what it declares itself. A subtype also has what its ancestors declare, and shares its id
 * with the topmost of them.
 *
 * @param idType a scalar or an enum; an embedded type for a composite id; or a list for a tuple of any length
 * @param version the whole-number attribute that is checked and raised when the entity's values change
 */
public record EntityDefinition(
        String name,
        @Nullable String parent,
        String idName,
        ValueType idType,
        Map<String, AttributeType> attributes,
        @Nullable String version,
        List<IndexDefinition> indexes) {

    public EntityDefinition {
        attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        indexes = List.copyOf(indexes);
    }

    /** Starts a type whose id is a long named {@code id}. */
    public static EntityDefinition of(String name) {
        return new EntityDefinition(name, null, "id", ValueType.Scalar.LONG, Map.of(), null, List.of());
    }

    public EntityDefinition withId(String attribute, ValueType type) {
        return new EntityDefinition(name, parent, attribute, type, attributes, version, indexes);
    }

    public EntityDefinition withParent(String entity) {
        return new EntityDefinition(name, entity, idName, idType, attributes, version, indexes);
    }

    public EntityDefinition with(String attribute, AttributeType type) {
        Map<String, AttributeType> more = new LinkedHashMap<>(attributes);
        more.put(attribute, type);
        return new EntityDefinition(name, parent, idName, idType, more, version, indexes);
    }

    /** Names the version attribute, and adds it as a long unless it is declared already. */
    public EntityDefinition withVersion(String attribute) {
        Map<String, AttributeType> more = new LinkedHashMap<>(attributes);
        more.putIfAbsent(attribute, ValueType.Scalar.LONG);
        return new EntityDefinition(name, parent, idName, idType, more, attribute, indexes);
    }

    public EntityDefinition withIndex(IndexDefinition index) {
        List<IndexDefinition> more = new ArrayList<>(indexes);
        more.add(index);
        return new EntityDefinition(name, parent, idName, idType, attributes, version, more);
    }
}
