package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.List;

/** The embedded types around a spot in a value, innermost first. */
record Scope(List<ValueType.Embedded> types) {
    static final Scope NONE = new Scope(List.of());

    Scope enter(ValueType.Embedded type) {
        List<ValueType.Embedded> more = new ArrayList<>(types);
        more.add(0, type);
        return new Scope(more);
    }

    Scope outward(int levels) {
        return new Scope(types.subList(levels, types.size()));
    }

    ValueType.Embedded type() {
        return types.get(0);
    }

    Scope outer() {
        return outward(1);
    }
}
