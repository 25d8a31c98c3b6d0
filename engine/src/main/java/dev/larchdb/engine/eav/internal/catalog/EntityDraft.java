package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the stored schema says of one entity type, open to change. */
public final class EntityDraft {
    /** An attribute. Its number stands for it in keys, and is never used again in its hierarchy. */
    public record Slot(int number, AttributeType type) {}

    /** An index, with the encoding that its entries have and whether all of them are there. */
    public record IndexState(int number, IndexDefinition definition, String encoding, boolean built) {}

    final int number;
    public final Map<String, Slot> attributes = new LinkedHashMap<>();
    public final List<IndexState> indexes = new ArrayList<>();
    public String name;

    public @Nullable String parent;

    public String idName;
    public ValueType idType;

    public @Nullable String version;
    /** The next free slot of the hierarchy, kept by its root. */
    public int nextSlot = StoredType.TYPE_SLOT + 1;

    public EntityDraft(int number, String name, @Nullable String parent, String idName, ValueType idType) {
        this.number = number;
        this.name = name;
        this.parent = parent;
        this.idName = idName;
        this.idType = idType;
    }

    public EntityDefinition definition() {
        Map<String, AttributeType> types = new LinkedHashMap<>();
        attributes.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getValue().number()))
                .forEachOrdered(
                        entry -> types.put(entry.getKey(), entry.getValue().type()));
        List<IndexDefinition> definitions =
                indexes.stream().map(IndexState::definition).toList();
        return SchemaParts.entity(name, parent, idName, idType, types, version, definitions);
    }

    public Slot slot(String attribute) {
        Slot slot = attributes.get(attribute);
        if (slot == null) {
            throw noSuchAttribute(name, attribute, attributes.keySet());
        }
        return slot;
    }

    public static SchemaException noSuchAttribute(String entity, String attribute, Collection<String> known) {
        return new SchemaException(
                entity + " has no attribute " + Display.value(attribute) + ". It has " + Display.value(known) + ".");
    }
}
