package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.IndexColumn;
import dev.larchdb.engine.eav.internal.Nesting;
import dev.larchdb.engine.eav.internal.StoredAttribute;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.eav.internal.StoredIndex;
import dev.larchdb.engine.eav.internal.StoredLink;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One entity type in one schema as queries see it: its paths and usable indexes, each worked out once. */
final class Scope {
    /** Paths may come from a request's sort parameter, so only so many are remembered. */
    private static final int REMEMBERED_PATHS = 1000;

    /** An index with the field that each of its columns holds. */
    record Index(StoredIndex stored, List<Field> fields, List<IndexColumn> columns) {}

    private final StoredEntity type;
    private final boolean lenient;
    private final Field id;
    private final List<Index> indexes = new ArrayList<>();
    private final Map<String, Path> paths = new ConcurrentHashMap<>();
    private final Map<String, Step> steps = new ConcurrentHashMap<>();

    Scope(StoredEntity type, boolean lenient) {
        this.type = type;
        this.lenient = lenient;
        this.id = Field.id(type);
        for (StoredIndex index : type.indexes()) {
            if (index.usable()) {
                List<Field> fields = index.columns().stream()
                        .map(column -> field(List.of(column.path().split("\\.", -1))))
                        .toList();
                indexes.add(new Index(index, fields, index.columns()));
            }
        }
    }

    StoredEntity type() {
        return type;
    }

    Field id() {
        return id;
    }

    List<Index> indexes() {
        return indexes;
    }

    /** Compares ids as their keys sort. */
    int compareIds(Object one, Object other) {
        if (one instanceof Long a && other instanceof Long b) {
            return Long.compare(a, b);
        }
        return Values.isOrdered(id.type()) && id.type() != ValueType.Scalar.ANY
                ? Values.compare(one, other)
                : Arrays.compareUnsigned(idBytes(one), idBytes(other));
    }

    byte[] idBytes(Object value) {
        KeyWriter out = new KeyWriter();
        type.idCodec().write(out, value);
        return out.toBytes();
    }

    /**
     * Returns those of the values that can be an id, so that their keys can be looked up; or null if that would not
     * find every equal id, as where 1 and 1.0 may both be ids.
     */
    @Nullable
    List<Object> storable(@Nullable List<Object> values) {
        if (values == null || id.type() == ValueType.Scalar.LONG) {
            return values;
        }
        if (id.type() == ValueType.Scalar.ANY || id.type() instanceof ValueType.ListOf) {
            return null;
        }
        return values.stream().filter(this::canBeId).toList();
    }

    Path path(String name) {
        Path path = paths.get(name);
        if (path == null) {
            path = resolve(name);
            if (paths.size() < REMEMBERED_PATHS) {
                paths.put(name, path);
            }
        }
        return path;
    }

    /** Returns the way across the link or the inverse of this name, or null if it names neither. */
    @Nullable
    Step step(String name) {
        return steps.computeIfAbsent(name, this::findStep);
    }

    private boolean canBeId(Object value) {
        try {
            return type.encodeId(value).length > 0;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private Path resolve(String name) {
        List<String> names = List.of(name.split("\\.", -1));
        if (names.size() > Nesting.MAX_LEVELS) {
            throw new IllegalArgumentException("A path from " + type.name() + " has " + names.size()
                    + " parts, and may have at most " + Nesting.MAX_LEVELS + ".");
        }
        List<Step> crossed = new ArrayList<>();
        Scope scope = this;
        for (int at = 0; at < names.size(); at++) {
            Step step = scope.step(names.get(at));
            if (step == null) {
                return Path.of(name, this, crossed, scope.field(names.subList(at, names.size())), false);
            }
            crossed.add(step);
            scope = step.target();
        }
        return Path.of(name, this, crossed, scope.id, true);
    }

    private @Nullable Step findStep(String name) {
        StoredAttribute attribute = type.find(name);
        if (attribute != null) {
            StoredLink link = attribute.link();
            return link == null ? null : new Step(name, link, true, new Scope(link.target(), lenient));
        }
        for (StoredLink link : type.incoming()) {
            if (name.equals(link.definition().inverse())) {
                return new Step(name, link, false, new Scope(link.owner(), lenient));
            }
        }
        return null;
    }

    private Field field(List<String> names) {
        String first = names.get(0);
        StoredAttribute attribute = type.find(first);
        Field field;
        if (first.equals(Query.ID) || first.equals(type.idName())) {
            field = id;
        } else if (attribute != null) {
            field = Field.of(type, attribute);
        } else if (lenient) {
            return Field.undefined(type, String.join(".", names));
        } else {
            throw new SchemaException(type.name() + " has no attribute '" + first + "'. It has " + names() + ".");
        }
        for (String name : names.subList(1, names.size())) {
            field = field.part(name, lenient);
        }
        return field;
    }

    private String names() {
        List<String> names = new ArrayList<>(List.of(type.idName()));
        type.attributes().forEach(attribute -> names.add(attribute.name()));
        for (StoredLink link : type.incoming()) {
            if (link.definition().inverse() != null) {
                names.add(link.definition().inverse());
            }
        }
        return String.join(", ", names);
    }
}
