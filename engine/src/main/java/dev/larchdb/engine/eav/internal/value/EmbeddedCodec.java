package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An embedded object. Fields are stored by their position in the stored type, which only grows at its end. */
public final class EmbeddedCodec extends Codec {
    private final List<String> names;
    private final List<Codec> codecs = new ArrayList<>();

    EmbeddedCodec(ValueType.Embedded type, List<EmbeddedCodec> enclosing, int depth) {
        super(type);
        this.names = List.copyOf(type.fields().keySet());
        enclosing.add(this);
        for (ValueType field : type.fields().values()) {
            codecs.add(Codec.of(field, enclosing, depth));
        }
        enclosing.remove(enclosing.size() - 1);
    }

    public @Nullable Codec field(String name) {
        int position = names.indexOf(name);
        return position < 0 ? null : codecs.get(position);
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        if (!(value instanceof Map<?, ?> fields)) {
            throw mismatch("a map of the fields " + names, value);
        }
        int inner = deeper(depth);
        int known = 0;
        out.raw(EMBEDDED);
        for (int i = 0; i < names.size(); i++) {
            Object field = fields.get(names.get(i));
            if (field != null) {
                codecs.get(i).write(out.longValue(i), field, inner);
            }
            known += field != null || fields.containsKey(names.get(i)) ? 1 : 0;
        }
        out.raw(END);
        if (known < fields.size()) {
            List<Object> unknown = new ArrayList<>(fields.keySet());
            unknown.removeIf(name -> name instanceof String text && names.contains(text));
            throw new IllegalArgumentException("it has the fields " + names + ", but not " + Display.value(unknown));
        }
    }

    @Override
    public Object read(KeyReader in) {
        expect(in, EMBEDDED);
        Map<String, Object> fields = new LinkedHashMap<>();
        while (!consume(in, END)) {
            int position = (int) in.longValue();
            fields.put(names.get(position), codecs.get(position).read(in));
        }
        return fields;
    }

    @Override
    public boolean omitsFields(Object value) {
        Map<?, ?> fields = (Map<?, ?>) value;
        boolean omits = fields.size() < names.size();
        for (int i = 0; !omits && i < names.size(); i++) {
            Object field = fields.get(names.get(i));
            omits = field != null && codecs.get(i).omitsFields(field);
        }
        return omits;
    }

    @Override
    public Object completed(Object value, Object stored) {
        Map<?, ?> given = (Map<?, ?>) value;
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            Object field = given.get(name);
            Object old = ((Map<?, ?>) stored).get(name);
            if (field == null) {
                result.put(name, given.containsKey(name) ? null : old);
            } else {
                result.put(name, old == null ? field : codecs.get(i).completed(field, old));
            }
        }
        return result;
    }

    @Override
    boolean agrees(Object value, Object stored) {
        Map<?, ?> given = (Map<?, ?>) value;
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (given.containsKey(name)
                    && !codecs.get(i).agreesNullable(given.get(name), ((Map<?, ?>) stored).get(name))) {
                return false;
            }
        }
        return true;
    }
}
