package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Embedded;
import dev.larchdb.engine.eav.schema.ValueType.EnumOf;
import dev.larchdb.engine.eav.schema.ValueType.ListOf;
import dev.larchdb.engine.eav.schema.ValueType.MapOf;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.eav.schema.ValueType.SetOf;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the type that holds both what is stored and what is declared, and can read the stored values as they are. */
final class TypeMerge {
    private static final List<Scalar> WHOLE =
            List.of(Scalar.BYTE, Scalar.SHORT, Scalar.INT, Scalar.LONG, Scalar.BIG_INTEGER);
    private static final Set<Scalar> FRACTIONAL = Set.of(Scalar.FLOAT, Scalar.DOUBLE, Scalar.DECIMAL);

    private boolean dependsOnValues;
    private String obstacle = "";

    /** Returns the merged type, or null if there is none. */
    @Nullable
    ValueType merge(String path, ValueType stored, ValueType declared) {
        if (stored.equals(declared)) {
            return stored;
        } else if (stored instanceof Scalar from && declared instanceof Scalar to && widens(from, to)) {
            return declared;
        } else if (stored instanceof EnumOf old && declared instanceof EnumOf now) {
            return new EnumOf(Stream.concat(old.constants().stream(), now.constants().stream())
                    .distinct()
                    .toList());
        } else if (stored instanceof EnumOf && declared == Scalar.STRING) {
            return declared;
        } else if (stored instanceof Embedded old && declared instanceof Embedded now) {
            return mergeFields(path, old, now);
        } else if (stored instanceof MapOf old && declared instanceof MapOf now) {
            ValueType key = merge(path, old.key(), now.key());
            ValueType value = key == null ? null : merge(path, old.value(), now.value());
            return key == null || value == null ? null : new MapOf(key, value);
        }
        ValueType element = elementOf(declared);
        ValueType oldElement = elementOf(stored);
        // A single value becomes a collection only where it cannot be taken for one.
        if (element != null && (oldElement != null || (elementOf(element) == null && stored != Scalar.ANY))) {
            ValueType merged = merge(path, oldElement == null ? stored : oldElement, element);
            return merged == null ? null : declared instanceof SetOf ? new SetOf(merged) : new ListOf(merged);
        }
        obstacle = path + " is stored as " + describe(stored) + " and cannot become " + describe(declared);
        return null;
    }

    /** Tells whether the merged type can hold only some values of the stored one, so that they must be checked. */
    boolean dependsOnValues() {
        return dependsOnValues;
    }

    /** Says why there was no merged type. */
    String obstacle() {
        return obstacle;
    }

    static String describe(ValueType type) {
        if (type instanceof ListOf list) {
            return "a list of " + describe(list.element());
        } else if (type instanceof SetOf set) {
            return "a set of " + describe(set.element());
        } else if (type instanceof MapOf map) {
            return "a map from " + describe(map.key()) + " to " + describe(map.value());
        }
        return type instanceof Scalar scalar ? scalar.name() : type instanceof EnumOf ? "an enum" : "an embedded value";
    }

    /** Tells of two types that merge whether they have the same parts in the same bytes, as ids within keys must. */
    static boolean keepsBytes(ValueType stored, ValueType declared) {
        if (stored instanceof Embedded old && declared instanceof Embedded now) {
            return old.fields().keySet().equals(now.fields().keySet())
                    && old.fields().entrySet().stream()
                            .allMatch(field -> keepsBytes(
                                    field.getValue(), now.fields().getOrDefault(field.getKey(), field.getValue())));
        }
        return stored.equals(declared)
                || (stored instanceof EnumOf && elementOf(declared) == null)
                || (declared instanceof Scalar to && WHOLE.contains(to) && to != Scalar.BIG_INTEGER);
    }

    private @Nullable ValueType mergeFields(String path, Embedded stored, Embedded declared) {
        Map<String, ValueType> fields = new LinkedHashMap<>(stored.fields());
        for (Map.Entry<String, ValueType> field : declared.fields().entrySet()) {
            ValueType old = fields.get(field.getKey());
            ValueType merged =
                    old == null ? field.getValue() : merge(path + "." + field.getKey(), old, field.getValue());
            if (merged == null) {
                return null;
            }
            fields.put(field.getKey(), merged);
        }
        return new Embedded(fields);
    }

    private boolean widens(Scalar from, Scalar to) {
        if (WHOLE.contains(from) && FRACTIONAL.contains(to)) {
            dependsOnValues |= to != Scalar.DECIMAL;
            return true;
        } else if (from == Scalar.DOUBLE && to == Scalar.DECIMAL) {
            dependsOnValues = true;
            return true;
        }
        return (from == Scalar.FLOAT && to == Scalar.DOUBLE)
                || (WHOLE.contains(from) && WHOLE.indexOf(to) > WHOLE.indexOf(from));
    }

    static @Nullable ValueType elementOf(ValueType type) {
        return type instanceof ListOf list ? list.element() : type instanceof SetOf set ? set.element() : null;
    }
}
