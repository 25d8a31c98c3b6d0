package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A path of Java properties in stored names, and the conversion of the values at its end. */
public final class StoredPath {
    private final String where;
    private final String name;
    private final List<ValueProperty> values;
    private final boolean many;
    private final boolean id;
    private final ValueMapper mapper;
    private final @Nullable LinkProperty link;

    /** The part by which the embedded values at the end are compared, as a calendar is by its instant. */
    private final @Nullable ValueProperty key;

    private StoredPath(
            String where,
            String name,
            List<ValueProperty> values,
            boolean many,
            boolean id,
            ValueMapper mapper,
            @Nullable LinkProperty link) {
        this.where = where;
        this.name = name;
        this.values = values;
        this.many = many;
        this.id = id;
        this.mapper = mapper;
        this.link = link;
        this.key = link == null ? mapper.leaf().key() : null;
    }

    /** Resolves a path of Java property names, such as {@code album.title}. */
    public static StoredPath of(EntityModel<?> start, String path) {
        StringJoiner name = new StringJoiner(".");
        List<ValueProperty> values = new ArrayList<>();
        EntityModel<?> model = start;
        ValueProperty value = null;
        LinkProperty link = null;
        boolean many = false;
        for (String step : path.split("\\.", -1)) {
            Class<?> in = value == null ? model.type() : value.mapper().leaf().javaType();
            link = value == null ? model.link(step) : null;
            if (link != null) {
                name.add(PropertyNames.step(link.accessor));
                many |= link.many;
                model = link.target();
                continue;
            }
            value = value == null ? model.value(step) : value.mapper().leaf().property(step);
            if (value == null) {
                if (model.largeObjects.stream()
                        .anyMatch(each -> each.accessor().name().equals(step))) {
                    throw new IllegalArgumentException(
                            in.getSimpleName() + "." + step
                                    + " is a large object, which is read only as a stream. Keep what is searched for in a property of its own.");
                }
                throw new IllegalArgumentException(in.getSimpleName() + " has no property \"" + step + "\""
                        + (step.equals(path) ? "." : ", which the path " + path + " names."));
            }
            name.add(PropertyNames.step(value.accessor()));
            values.add(value);
            many |= value.mapper().element() != null;
        }
        ValueProperty end = value == null ? model.id.property() : value;
        boolean id = value != null && value.accessor() == model.id.accessor();
        return new StoredPath(
                start.type().getSimpleName() + "." + path, name.toString(), values, many, id, end.mapper(), link);
    }

    /** Returns the path as queries take it: the stored names, with any dots in them escaped, joined by dots. */
    public String name() {
        return key == null ? name : name + "." + PropertyNames.step(key.accessor());
    }

    /** Returns the path for reading or writing whole values, of which {@link #name()} may lead to a part. */
    public String wholeName() {
        return name;
    }

    /** Tells whether the values at the end are compared by a part. */
    public boolean keyed() {
        return key != null;
    }

    /** Tells whether the path is one property, whose type the entity's subclasses decide. */
    public boolean generic() {
        return values.size() == 1
                && name.equals(PropertyNames.step(values.get(0).accessor()))
                && values.get(0).accessor().isGeneric();
    }

    /** Tells whether the path crosses or ends in a collection. */
    public boolean many() {
        return many;
    }

    /** Tells whether the path ends in a collection. */
    public boolean collection() {
        return link != null ? link.many : mapper.element() != null;
    }

    /** Tells whether the path ends in a link or an inverse, whose stored values are ids. */
    public boolean link() {
        return link != null;
    }

    /** Tells whether the path ends in an entity's id. */
    public boolean id() {
        return id;
    }

    /** Returns the Java type of one value at the end, boxed. For a link it is the target's class. */
    public Class<?> type() {
        return link != null ? link.target().type() : mapper.leaf().javaType();
    }

    /** Returns the Java type of the ids, boxed, if the path ends in a link. */
    public Class<?> idType() {
        return mapper.javaType();
    }

    /** Tells whether the path ends in an embedded value. */
    public boolean hasProperties() {
        return link == null && key == null && !mapper.leaf().properties().isEmpty();
    }

    /** Converts all that a property holds, which is a whole collection where the path ends in one of values. */
    public Object toStoredWhole(Object value) {
        if (link != null || !collection()) {
            return convert(value, mapper.leaf(), true);
        }
        if (!(value instanceof Iterable) && !value.getClass().isArray()) {
            throw new IllegalArgumentException(where + " is a collection, but was given " + value + ".");
        }
        return mapper.write(value, 0);
    }

    /** Converts one value to compare with. A number passes as it is, and a link takes an entity, a Ref or an id. */
    public Object toStored(Object value) {
        return convert(value, mapper.leaf(), link != null);
    }

    private Object convert(Object value, ValueMapper leaf, boolean whole) {
        if (link != null && (value instanceof Ref<?> || link.target().type().isInstance(value))) {
            Object target = link.idOf(value);
            if (target == null) {
                throw new InvalidDataAccessApiUsageException(
                        where + " is compared with a " + type().getSimpleName() + " that has no id. Save it first.");
            }
            return target;
        }
        if (value instanceof Number && leaf.storesNumbersAsTheyAre()) {
            return value;
        }
        Object given = leaf.javaType() == value.getClass() ? value : InlineClass.unboxed(value);
        Object stored = whole ? null : leaf.comparand(given);
        if (stored != null) {
            return stored;
        }
        if (whole
                && (leaf.javaType().isInstance(given)
                        || leaf.wrapped().javaType().isInstance(given))) {
            return leaf.write(given, 0);
        }
        if (value instanceof String
                && !(whole && keyed())
                && (isText() || comparedType() instanceof ValueType.EnumOf)) {
            return value;
        }
        throw new IllegalArgumentException(where + " is a " + type().getSimpleName() + ", but was given the "
                + value.getClass().getSimpleName() + " " + value + ".");
    }

    /** Converts one stored value back. For a link that gives the target's id. */
    public Object toJava(Object stored) {
        return mapper.leaf().read(key == null || stored instanceof Map ? stored : Map.of(key.storedName(), stored));
    }

    /** Tells whether the path leads into an embedded value. */
    boolean isNested() {
        return values.size() > 1;
    }

    /** Returns the path as an index names it. Only one that crosses no link can be indexed. */
    String column() {
        return link != null
                ? link.accessor.storedName()
                : comparedValues().stream().map(ValueProperty::storedName).collect(Collectors.joining("."));
    }

    /** Returns the properties that lead from the last entity on the path to what is compared. */
    List<ValueProperty> comparedValues() {
        return Stream.concat(values.stream(), Stream.ofNullable(key)).toList();
    }

    boolean isText() {
        return link == null && comparedType() == ValueType.Scalar.STRING;
    }

    boolean isSimple() {
        ValueType type = comparedType();
        return type instanceof ValueType.Scalar || type instanceof ValueType.EnumOf;
    }

    private ValueType comparedType() {
        return (key == null ? mapper.leaf() : key.mapper()).storedType();
    }
}
