package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.List;
import java.util.Set;

/** A constant, as its name. */
public final class EnumCodec extends Codec {
    private final List<String> constants;
    private final Set<String> known;

    EnumCodec(ValueType.EnumOf type) {
        super(type);
        this.constants = type.constants();
        this.known = Set.copyOf(constants);
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        Object name = value instanceof Enum<?> constant ? constant.name() : value;
        if (!(name instanceof String text && known.contains(text))) {
            throw mismatch("one of " + Display.value(constants), value);
        }
        out.string(text);
    }

    @Override
    public Object read(KeyReader in) {
        return in.string();
    }
}
