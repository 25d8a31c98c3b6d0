package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.FieldUpdate;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Spool;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks {@link Update}s against a schema, and computes their values. */
final class BulkUpdate {
    private record Change(Update update, Field field) {}

    private final EntityScope scope;
    private final KeyEditor keys;
    private final List<Change> changes;

    BulkUpdate(EntityScope scope, KeyEditor keys, List<Update> updates) {
        this.scope = scope;
        this.keys = keys;
        this.changes = updates.stream().map(this::checked).toList();
    }

    long apply(Spool<Object> ids) {
        new FieldUpdate(
                        scope,
                        keys,
                        changes.stream().map(Change::field).toList(),
                        FieldUpdate.Versions.RAISED_IF_CHANGED)
                .apply(ids.read(), id -> id, (id, field, old) -> applied(changes.get(field), old));
        return ids.size();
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
