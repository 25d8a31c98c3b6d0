package dev.larchdb.engine.eav.schema;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A type of entity, with what it declares itself. A subtype also has what its ancestors declare, and shares its id
 * with the topmost of them.
 */
public final class EntityDefinition {
    private final String name;
    private final @Nullable String parent;
    private final String idName;
    private final ValueType idType;
    private final Map<String, AttributeType> attributes;
    private final @Nullable String version;
    private final List<IndexDefinition> indexes;

    // Larch calls this through SchemaParts too.
    private EntityDefinition(
            String name,
            @Nullable String parent,
            String idName,
            ValueType idType,
            Map<String, AttributeType> attributes,
            @Nullable String version,
            List<IndexDefinition> indexes) {
        this.name = name;
        this.parent = parent;
        this.idName = idName;
        this.idType = idType;
        this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        this.version = version;
        this.indexes = List.copyOf(indexes);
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

    public String name() {
        return name;
    }

    public @Nullable String parent() {
        return parent;
    }

    public String idName() {
        return idName;
    }

    /** Returns a scalar or an enum; an embedded type for a composite id; or a list for a tuple of any length. */
    public ValueType idType() {
        return idType;
    }

    public Map<String, AttributeType> attributes() {
        return attributes;
    }

    /** Returns the whole-number attribute that is checked and raised when the entity's values change. */
    public @Nullable String version() {
        return version;
    }

    public List<IndexDefinition> indexes() {
        return indexes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EntityDefinition that
                && name.equals(that.name)
                && Objects.equals(parent, that.parent)
                && idName.equals(that.idName)
                && idType.equals(that.idType)
                && attributes.equals(that.attributes)
                && Objects.equals(version, that.version)
                && indexes.equals(that.indexes);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, parent, idName, idType, attributes, version, indexes);
    }

    @Override
    public String toString() {
        return "EntityDefinition[name=" + name + ", parent=" + parent + ", idName=" + idName + ", idType=" + idType
                + ", attributes=" + attributes + ", version=" + version + ", indexes=" + indexes + "]";
    }
}
