package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A way from an attribute or the id, through embedded values and across lists and sets, to the values at its end. */
public final class ValuePath {
    private final @Nullable StoredAttribute attribute;
    private final Codec start;
    private final List<String> fields;
    private final Codec leaf;
    private final boolean multiValued;

    private ValuePath(StoredEntity entity, String path) {
        List<String> steps = entity.find(path) != null ? List.of(path) : List.of(path.split("\\.", -1));
        attribute = steps.get(0).equals(entity.idName()) ? null : entity.attribute(steps.get(0));
        fields = steps.subList(1, steps.size());
        if (attribute != null && (!attribute.inRow() || (attribute.link() != null && !fields.isEmpty()))) {
            throw new SchemaException(entity + "." + path
                    + " is not among the entity's own values. Name a value, a field of one, or a to-one link.");
        }
        start = attribute == null ? entity.idCodec() : attribute.codec();
        Codec codec = start;
        boolean many = false;
        for (int step = 0; ; step++) {
            while (crosses(codec) && codec instanceof CollectionCodec collection) {
                codec = collection.element();
                many = true;
            }
            if (step == fields.size()) {
                break;
            }
            Codec field = codec instanceof EmbeddedCodec embedded ? embedded.field(fields.get(step)) : null;
            if (field == null) {
                throw new SchemaException(entity + "." + path + " leads nowhere: there is no field " + fields.get(step)
                        + " in " + String.join(".", steps.subList(0, step + 1)) + ".");
            }
            codec = field;
        }
        leaf = codec;
        multiValued = many;
    }

    public static ValuePath of(StoredEntity entity, String path) {
        return new ValuePath(entity, path);
    }

    /** Returns the attribute that the path starts at, or null if it starts at the id. */
    public @Nullable StoredAttribute attribute() {
        return attribute;
    }

    public ValueType leafType() {
        return leaf.type();
    }

    public boolean multiValued() {
        return multiValued;
    }

    /** Returns the values at the end. Wherever the way ends early, at a null or an empty collection, it gives null. */
    public List<@Nullable Object> values(@Nullable Object attributeValue) {
        List<@Nullable Object> values = new ArrayList<>(1);
        collect(start, attributeValue, 0, values);
        return values;
    }

    Codec leaf() {
        return leaf;
    }

    /** Tells whether the path ends at an id as a whole, which counts as one value whatever its parts. */
    boolean endsAtId() {
        return fields.isEmpty() && (attribute == null || attribute.link() != null);
    }

    private boolean crosses(Codec codec) {
        return codec instanceof CollectionCodec && !endsAtId();
    }

    private void collect(Codec codec, @Nullable Object value, int step, List<@Nullable Object> values) {
        if (value == null) {
            values.add(null);
        } else if (crosses(codec)) {
            Collection<?> elements = (Collection<?>) value;
            if (elements.isEmpty()) {
                values.add(null);
            }
            for (Object element : elements) {
                collect(((CollectionCodec) codec).element(), element, step, values);
            }
        } else if (step < fields.size()) {
            String name = fields.get(step);
            Codec field = Objects.requireNonNull(((EmbeddedCodec) codec).field(name));
            collect(field, ((Map<?, ?>) value).get(name), step + 1, values);
        } else {
            values.add(value);
        }
    }
}
