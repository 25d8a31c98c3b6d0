package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.catalog.ValuePath;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Resolves paths in the stored names of a class's properties through the bindings that loads use, so that a query tests what a load would give.
 *
 * @param type the stored type of the entities, which across a link may be wider than the class
 * @param past whether the schema may be older than the class, so that what it lacks counts as missing
 */
public record PropertyNames(
        StoredType type, EntityModel<?> model, Function<EntityModel<?>, Binding> bindings, boolean past)
        implements PathResolver {

    /** Spells a property as a step of a path, which no other property of its class and no longer path can be taken for. */
    public static String step(Accessor accessor) {
        String name = accessor.storedName().replace("\\", "\\\\").replace(".", "\\.");
        return name.equals(StoredNames.ID) ? "\\" + name : name;
    }

    @Override
    public Start resolve(String path) {
        if (path.equals(StoredNames.ID)) {
            return new Within(type.idPath());
        }
        Accessor first = first(model.shape.accessors().stream(), path);
        LinkProperty link = model.link(first.name());
        if (link == null) {
            ValueProperty value = Objects.requireNonNull(model.value(first.name()));
            return new Within(descend(start(value), value, path, path));
        }
        LinkEnd end = bindings.apply(model).end(link);
        if (end == null) {
            return new Within(lacking(path));
        }
        PropertyNames target = new PropertyNames(end.far(), link.target(), bindings, past);
        // A unique index, and not the link itself, keeps the inverse of JPA's one-to-one single.
        boolean many = link.many || (end.many() && !link.parts.has(LinkParts.Trait.NARROWED));
        return new Crossing(first.storedName(), end, many, target, after(first, path));
    }

    /** Goes on from a value, with which the remaining path begins. */
    private ValuePath descend(@Nullable ValuePath found, ValueProperty value, String remaining, String path) {
        if (found == null) {
            return lacking(path);
        }
        ValueType declared = value.mapper().storedType();
        boolean collection = declared instanceof ValueType.ListOf || declared instanceof ValueType.SetOf;
        ValuePath reached = collection ? found.asElements() : found;
        String rest = after(value.accessor(), remaining);
        if (rest == null) {
            return reached;
        }
        ValueMapper leaf = value.mapper().leaf();
        Accessor next = first(leaf.properties().stream().map(ValueProperty::accessor), rest);
        ValueProperty part = Objects.requireNonNull(leaf.property(next.name()));
        return descend(reached.findPart(part.storedName()), part, rest, path);
    }

    private static Accessor first(Stream<? extends Accessor> accessors, String path) {
        return accessors
                .filter(each -> path.equals(step(each)) || path.startsWith(step(each) + "."))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No property is stored as \"" + path + "\"."));
    }

    private static @Nullable String after(Accessor first, String path) {
        int length = step(first).length();
        return length == path.length() ? null : path.substring(length + 1);
    }

    private @Nullable ValuePath start(ValueProperty property) {
        if (property.accessor() == model.id.accessor()) {
            return type.idPath();
        }
        StoredAttribute attribute = bindings.apply(model).attribute(property.accessor());
        return attribute != null && attribute.type() instanceof ValueType ? type.path(attribute) : null;
    }

    /** In the present, a missing value would make a delete for "is null" take every entity. */
    private ValuePath lacking(String path) {
        if (!past) {
            throw new SchemaException(
                    "The stored schema has nothing for " + model.type().getSimpleName() + "." + path
                            + ". Either this transaction is older than the property, or a migration has renamed or dropped it.");
        }
        return ValuePath.undefined(type.name(), path);
    }
}
