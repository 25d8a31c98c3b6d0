package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Feed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sets some fields of many entities as one step, through the writer that keeps links, indexes and versions true.
 *
 */
public record FieldUpdate(EntityScope scope, KeyEditor keys, List<Field> fields, Versions versions) {
    /** What becomes of an entity's version. */
    public enum Versions {
        RAISED_IF_CHANGED,
        RAISED,
        /** It stays, unless it is among the fields. */
        AS_GIVEN
    }

    /** Computes the new value of the field at a position, for one entity. */
    public interface NewValue<T> {
        @Nullable
        Object of(T entity, int field, @Nullable Object old);
    }

    public <T> void apply(Feed<T> entities, Function<T, Object> ids, NewValue<T> values) {
        WantedSlots shape = new WantedSlots(scope);
        fields.forEach(shape::want);
        EntityReader reader = new EntityReader(keys);
        EntityWriter writer = new EntityWriter(keys);
        writer.batch(() -> {
            entities.drain(entity -> {
                Row stored = reader.load(scope.type(), ids.apply(entity), shape.wanted());
                if (stored != null) {
                    writer.update(changed(stored, entity, values));
                }
            });
            return true;
        });
    }

    private <T> Row changed(Row stored, T entity, NewValue<T> values) {
        Row row = Row.of(stored.type(), stored.id());
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            Object whole = stored.get(field.slot());
            Object value = replaced(
                    whole, field.moves(), values.of(entity, i, field.path().value(whole)));
            stored.set(field.slot(), value);
            row.set(field.slot(), value);
        }
        return switch (versions) {
            case RAISED_IF_CHANGED -> row;
            case RAISED -> row.touch();
            case AS_GIVEN -> row.withVersionAsGiven();
        };
    }

    private static @Nullable Object replaced(
            @Nullable Object whole, List<@Nullable String> moves, @Nullable Object value) {
        if (moves.isEmpty()) {
            return value;
        }
        Map<@Nullable Object, @Nullable Object> parts =
                whole == null ? new HashMap<>() : new HashMap<>((Map<?, ?>) whole);
        Object part = replaced(parts.get(moves.get(0)), moves.subList(1, moves.size()), value);
        parts.put(moves.get(0), part);
        return whole == null && part == null ? null : parts;
    }
}
