package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.model.LinkParts;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.slot.DerivedSlot;
import dev.larchdb.jpa.internal.slot.PathAccessor;
import dev.larchdb.jpa.internal.slot.StampSlot;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** The parts of one entity class, gathered in the order of their accessors. */
final class Slots {
    final List<Accessor> accessors = new ArrayList<>();
    final List<ValueProperty> stored = new ArrayList<>();
    final List<LinkParts> links = new ArrayList<>();
    final List<IndexDescription> indexes = new ArrayList<>();
    final Map<String, String> aliases = new LinkedHashMap<>();
    final List<ValueSlot> values = new ArrayList<>();
    final List<ToOneSlot> toOne = new ArrayList<>();
    final List<ToManySlot> toMany = new ArrayList<>();
    final List<DerivedSlot> derived = new ArrayList<>();
    final List<StampSlot> stamps = new ArrayList<>();

    /** What every entity of the class stores, whatever its attribute holds: the discriminator. */
    final Map<Accessor, Object> constants = new HashMap<>();

    @Nullable
    VersionSlot version;

    private final Class<?> entity;

    Slots(Class<?> entity) {
        this.entity = entity;
    }

    /** Gives an attribute a place of its own. One inside an embedded value keeps its path as an alias. */
    Accessor place(Site site) {
        if (site.path().before() != null) {
            aliases.put(site.path().dotted(), site.flatName());
        }
        return add(new PathAccessor(site.flatName(), site.path().toString(), site.path(), accessors.size()));
    }

    /** Makes a place for what no attribute holds. */
    Accessor hidden(String name) {
        return add(new PathAccessor(name, entity.getSimpleName() + "." + name, null, accessors.size()));
    }

    Accessor add(Accessor accessor) {
        for (Accessor other : accessors) {
            if (other.storedName().equals(accessor.storedName())) {
                throw new MappingException(other.where() + " and " + accessor.where() + " would both be stored as \""
                        + accessor.storedName() + "\". Rename one of them.");
            }
        }
        accessors.add(accessor);
        return accessor;
    }

    int indexOf(String name) {
        return accessors.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new MappingException(entity.getSimpleName() + "." + name + " could not be mapped."))
                .index();
    }
}
