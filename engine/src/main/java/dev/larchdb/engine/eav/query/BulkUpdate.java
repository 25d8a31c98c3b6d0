package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Spool;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Updates many entities as one step, through the writer that keeps links and indexes true. */
final class BulkUpdate {
    private record Change(Update update, Field field) {}

    private final EntityScope scope;
    private final EntityReader reader;
    private final EntityWriter writer;
    private final List<Change> changes;

    BulkUpdate(EntityScope scope, KeyEditor keys, List<Update> updates) {
        this.scope = scope;
        this.reader = new EntityReader(keys);
        this.writer = new EntityWriter(keys);
        this.changes = updates.stream().map(this::checked).toList();
    }

    long apply(Spool<Object> ids) {
        WantedSlots shape = new WantedSlots(scope);
        changes.forEach(change -> shape.want(change.field()));
        return writer.batch(() -> {
            ids.read().drain(id -> {
                Row stored = reader.load(scope.type(), id, shape.wanted());
                if (stored != null) {
                    writer.update(changed(stored, changes));
                }
            });
            return ids.size();
        });
    }

    private Change checked(Update update) {
        Path path = scope.path(update.path());
        Field field = path.field().endsInCollection() ? path.field().collections() : path.field();
        StoredAttribute version = scope.type().version();
        String refusal = null;
        if (!path.steps().isEmpty()) {
            refusal = "it lies across a link. Update the entities that hold it";
        } else if (!field.inRow() || (version != null && version.slot() == field.slot())) {
            refusal = "it is an id or a version";
        } else if (field.many()) {
            refusal = "it lies in a collection. Set the collection as a whole";
        } else if (update.kind() != Update.Kind.SET
                && (!Numbers.isNumeric(field.type()) || !path.links().isEmpty())) {
            refusal = "it is not a number. Set it";
        }
        if (refusal != null) {
            throw new IllegalArgumentException(
                    "Cannot update " + scope.type().name() + "." + update.path() + ", because " + refusal + ".");
        }
        return new Change(update, field);
    }

    private static Row changed(Row stored, List<Change> changes) {
        Row row = Row.of(stored.type(), stored.id());
        for (Change change : changes) {
            int slot = change.field().slot();
            Object value = changed(stored.get(slot), change, 0);
            stored.set(slot, value);
            row.set(slot, value);
        }
        return row;
    }

    private static @Nullable Object changed(@Nullable Object value, Change change, int depth) {
        List<@Nullable String> moves = change.field().moves();
        if (depth == moves.size()) {
            return applied(change, value);
        }
        Map<@Nullable Object, @Nullable Object> parts =
                value == null ? new HashMap<>() : new HashMap<>((Map<?, ?>) value);
        Object part = changed(parts.get(moves.get(depth)), change, depth + 1);
        parts.put(moves.get(depth), part);
        return value == null && part == null ? null : parts;
    }

    private static @Nullable Object applied(Change change, @Nullable Object value) {
        Update update = change.update();
        if (update.kind() == Update.Kind.SET) {
            return update.argument();
        }
        if (!(value instanceof Number old) || !(update.argument() instanceof Number given)) {
            return null;
        }
        boolean adds = update.kind() == Update.Kind.ADD;
        if (Numbers.isFloating(old) || !Numbers.isFinite(given)) {
            double result = adds ? old.doubleValue() + given.doubleValue() : old.doubleValue() * given.doubleValue();
            return change.field().type() == ValueType.Scalar.FLOAT ? (Object) (float) result : (Object) result;
        }
        BigDecimal exact = Numbers.decimal(old);
        return adds ? exact.add(Numbers.decimal(given)) : exact.multiply(Numbers.decimal(given));
    }
}
