package dev.larchdb.data.mapping.internal.bean;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.BeanAccessor;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the indexes that an entity class asks for, apart from those that its parent entity has. */
final class DeclaredIndexes {
    private final @Nullable LarchPersistentEntity<?> parent;
    private final List<IndexDescription> found = new ArrayList<>();

    DeclaredIndexes(@Nullable LarchPersistentEntity<?> parent) {
        this.parent = parent;
    }

    /** Takes the index on a property, and those inside its value if it has one. */
    void addProperty(BeanAccessor accessor, @Nullable ValueProperty value) {
        if (parent == null || parent.getPersistentProperty(accessor.name()) == null) {
            add(accessor.name(), accessor, value);
        }
    }

    /** Returns those of the properties, and then those of the class. */
    List<IndexDescription> with(Class<?> entity) {
        Class<?> end = parent == null ? Object.class : parent.getType();
        for (Class<?> type = entity; type != end; type = type.getSuperclass()) {
            found.addAll(LarchAnnotations.describe(type).indexes());
        }
        return found;
    }

    private void add(String path, Accessor accessor, @Nullable ValueProperty value) {
        IndexDescription indexed = accessor instanceof BeanAccessor bean
                ? LarchAnnotations.describe(bean.property()).index()
                : null;
        if (indexed != null) {
            found.add(new IndexDescription(List.of(path), indexed.unique(), indexed.ignoreCase()));
        }
        ValueMapper leaf = value == null ? null : value.mapper().leaf();
        if (leaf != null && leaf.storedType() instanceof ValueType.Embedded) {
            leaf.properties().forEach(part -> add(path + "." + part.accessor().name(), part.accessor(), part));
        }
    }
}
