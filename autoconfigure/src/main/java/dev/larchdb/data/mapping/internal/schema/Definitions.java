package dev.larchdb.data.mapping.internal.schema;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.Indexes;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkParts;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.LinkRules;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.Link.Cardinality;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes entity classes in the engine's terms. */
final class Definitions {
    private Definitions() {}

    static EntityDefinition of(EntityModel<?> model, boolean withIndexes) {
        List<ValueProperty> values = new ArrayList<>(model.values);
        String version = null;
        if (model.version != null && model.parent == null) {
            values.add(model.version.property());
            version = model.version.property().storedName();
        }
        Map<String, AttributeType> attributes = new LinkedHashMap<>();
        for (ValueProperty value : values) {
            if (model.declares(value.accessor())) {
                attributes.put(value.storedName(), value.mapper().storedType());
            }
        }
        for (LargeProperty large : model.largeObjects) {
            if (model.declares(large.accessor())) {
                attributes.put(large.accessor().storedName(), large.kind());
            }
        }
        for (LinkProperty link : model.links) {
            if (link.forward() == link) {
                attributes.put(link.accessor.storedName(), link(link));
            }
        }
        if (withIndexes) {
            Indexes.mirrorsOf(model).forEach((name, inverse) -> attributes.put(name, mirrorOf(inverse.forward())));
        }
        ValueProperty id = model.root.id.property();
        return SchemaParts.entity(
                model.name(),
                model.parent == null ? null : model.parent.name(),
                id.storedName(),
                id.mapper().storedType(),
                attributes,
                version,
                withIndexes ? Indexes.of(model) : List.of());
    }

    /** Returns the stored name of a link's other side: that of the first property that declares it. */
    private static @Nullable String inverseName(LinkProperty link) {
        List<LinkProperty> inverses = inversesOf(link);
        return inverses.isEmpty() ? null : inverses.get(0).accessor.storedName();
    }

    private static Link link(LinkProperty link) {
        Cardinality many = link.list ? Cardinality.LIST : Cardinality.SET;
        Link plain = SchemaParts.link(
                link.target().name(),
                link.many ? many : Cardinality.ONE,
                inverseName(link),
                link.parts.has(LinkParts.Trait.EXCLUSIVE)
                        || inversesOf(link).stream().anyMatch(inverse -> inverse.parts.has(LinkParts.Trait.EXCLUSIVE)),
                link.owned,
                link.required);
        boolean followsTarget =
                inversesOf(link).stream().anyMatch(inverse -> inverse.parts.has(LinkParts.Trait.DELETES));
        return SchemaParts.with(
                plain,
                new LinkRules(
                        followsTarget ? DeleteRule.CASCADE : link.parts.onDelete(),
                        link.parts.has(LinkParts.Trait.DELETES) && !link.owned,
                        null));
    }

    private static Link mirrorOf(LinkProperty link) {
        return SchemaParts.with(Link.toOne(link.owner.name()), LinkRules.NONE.mirroring(link.accessor.storedName()));
    }

    private static List<LinkProperty> inversesOf(LinkProperty link) {
        List<LinkProperty> inverses = new ArrayList<>(link.target().links);
        link.target().subtypes.forEach(subtype -> inverses.addAll(subtype.links));
        inverses.removeIf(each -> !each.inverse || each.forward() != link);
        return inverses;
    }
}
