package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A list or a set. It reads a single value, stored before the attribute became a collection, as one element. */
public final class CollectionCodec extends Codec {
    /** How many stored elements in a row may be gone before those after them are no longer recognized. */
    private static final int LOOK_AHEAD = 16;

    private final Codec element;
    private final boolean distinct;

    CollectionCodec(ValueType type, Codec element) {
        super(type);
        this.element = element;
        this.distinct = type instanceof ValueType.SetOf;
    }

    public Codec element() {
        return element;
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        if (!(value instanceof Collection<?> elements)) {
            throw mismatch("a collection", value);
        }
        int inner = deeper(depth);
        out.raw(LIST);
        for (Object each : distinct && !(elements instanceof Set) ? new LinkedHashSet<>(elements) : elements) {
            element.writeNullable(out, each, inner);
        }
        out.raw(END);
    }

    @Override
    public Object read(KeyReader in) {
        Collection<@Nullable Object> elements = distinct ? new LinkedHashSet<>() : new ArrayList<>();
        if (consume(in, LIST)) {
            while (!consume(in, END)) {
                elements.add(element.readNullable(in));
            }
        } else {
            elements.add(element.read(in));
        }
        return elements;
    }

    @Override
    public boolean omitsFields(Object value) {
        return element.anyOmitsFields((Collection<?>) value);
    }

    /** Elements have no identity, so only one that is unchanged in all that it mentions keeps its other fields. */
    @Override
    public Object completed(Object value, Object stored) {
        if (!(element instanceof EmbeddedCodec || element instanceof CollectionCodec || element instanceof MapCodec)) {
            return value;
        }
        List<?> old = new ArrayList<>((Collection<?>) stored);
        List<@Nullable Object> result = new ArrayList<>();
        int next = 0;
        for (Object each : (Collection<?>) value) {
            int match = each == null ? -1 : find(each, old, next);
            result.add(match < 0 ? each : old.get(match));
            next = Math.max(next, match + 1);
        }
        return result;
    }

    @Override
    boolean agrees(Object value, Object stored) {
        Iterator<?> old = ((Collection<?>) stored).iterator();
        for (Object each : (Collection<?>) value) {
            if (!old.hasNext() || !element.agreesNullable(each, old.next())) {
                return false;
            }
        }
        return !old.hasNext();
    }

    private int find(Object value, List<?> old, int from) {
        for (int i = from; i < Math.min(old.size(), from + LOOK_AHEAD); i++) {
            if (element.agreesNullable(value, old.get(i))) {
                return i;
            }
        }
        return -1;
    }
}
