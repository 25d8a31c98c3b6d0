package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One entity type in one schema as queries see it: its paths and usable indexes, each worked out once. */
public final class EntityScope {
    /** Paths may come from a request's sort parameter, so only so many are remembered. */
    private static final int REMEMBERED_PATHS = 1000;

    /** An index with the field that each of its columns holds. */
    public record Index(StoredIndex stored, List<Field> fields, List<IndexColumn> columns) {}

    private final StoredType type;
    private final PathResolver resolver;
    private final Field id;
    private final List<Index> indexes = new ArrayList<>();
    private final Map<String, Path> paths = new ConcurrentHashMap<>();
    private final Map<String, Step> steps = new ConcurrentHashMap<>();

    public EntityScope(PathResolver resolver) {
        this.type = resolver.type();
        this.resolver = resolver;
        this.id = Field.of(type.idPath());
        for (StoredIndex index : type.indexes()) {
            if (index.usable()) {
                List<Field> fields = index.columns().stream()
                        .map(column -> Field.of(column.valuePath()))
                        .toList();
                indexes.add(new Index(index, fields, index.columns()));
            }
        }
    }

    public StoredType type() {
        return type;
    }

    public Field id() {
        return id;
    }

    public List<Index> indexes() {
        return indexes;
    }

    /** Compares ids as their keys sort. */
    public int compareIds(Object one, Object other) {
        if (one instanceof Long a && other instanceof Long b) {
            return Long.compare(a, b);
        }
        return Values.isOrdered(id.type()) && id.type() != ValueType.Scalar.ANY
                ? Values.compare(one, other)
                : Arrays.compareUnsigned(idBytes(one), idBytes(other));
    }

    public byte[] idBytes(Object value) {
        KeyWriter out = new KeyWriter();
        type.idCodec().write(out, value);
        return out.toBytes();
    }

    /**
     * Returns those of the values that can be an id, so that their keys can be looked up; or null if that would not
     * find every equal id, as where 1 and 1.0 may both be ids.
     */
    public @Nullable List<Object> storable(@Nullable List<Object> values) {
        if (values == null || id.type() == ValueType.Scalar.LONG) {
            return values;
        }
        if (id.type() == ValueType.Scalar.ANY || id.type() instanceof ValueType.ListOf) {
            return null;
        }
        return values.stream().filter(this::canBeId).toList();
    }

    public Path path(String name) {
        Path path = paths.get(name);
        if (path == null) {
            path = resolve(name);
            if (paths.size() < REMEMBERED_PATHS) {
                paths.put(name, path);
            }
        }
        return path;
    }

    /** Returns a value as an id of this type, or null if no id is equal to it. */
    public @Nullable Object asId(Object value) {
        if (value instanceof Long && id.type() == ValueType.Scalar.LONG) {
            return value;
        } else if (value instanceof Number number && Numbers.isNumeric(id.type())) {
            return Numbers.fit(number, (ValueType.Scalar) id.type());
        }
        return canBeId(value) ? value : null;
    }

    private boolean canBeId(Object value) {
        try {
            return type.encodeId(value).length > 0;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private Path resolve(String name) {
        long parts = 1 + name.chars().filter(each -> each == '.').count();
        if (parts > Nesting.MAX_LEVELS) {
            throw new IllegalArgumentException("A path from " + type.name() + " has " + parts
                    + " parts, and may have at most " + Nesting.MAX_LEVELS + ".");
        }
        List<Step> crossed = new ArrayList<>();
        EntityScope scope = this;
        for (String rest = name; rest != null; ) {
            PathResolver.Start start = scope.resolver.resolve(rest);
            if (!(start instanceof PathResolver.Crossing crossing)) {
                return Path.of(name, this, crossed, Field.of(((PathResolver.Within) start).path()), false);
            }
            Step step = scope.step(crossing);
            crossed.add(step);
            scope = step.target();
            rest = crossing.rest();
        }
        return Path.of(name, this, crossed, scope.id, true);
    }

    private Step step(PathResolver.Crossing crossing) {
        return steps.computeIfAbsent(
                crossing.name(),
                name -> new Step(name, crossing.end(), crossing.many(), new EntityScope(crossing.target())));
    }
}
