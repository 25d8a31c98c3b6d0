package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.FieldUpdate;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Spool;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.function.Casts;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries out an update or a delete, for all its entities or none, through the writer that keeps links and indexes true. */
public record RowChanges(KeyEditor keys, BoundStatement.Change change) {
    /**
     * Locks and changes the entities of some rows, and counts them. All rows are computed before the first is written.
     *
     * @param select computes the rows, and is asked again if a wait for a lock has put them out of date
     */
    public long apply(Consumer<Consumer<@Nullable Object[]>> select, Scratch scratch) {
        EntityScope scope = change.entity().scope();
        if (scope == null) {
            return 0;
        } else if (change.deletes()) {
            Spool<Object> ids =
                    locked(scope, select, () -> scratch.spool(ValueForm.VALUE), row -> Objects.requireNonNull(row[0]));
            return new EntityWriter(keys).deleteEach(scope.type(), ids);
        }
        Spool<@Nullable Object[]> all = locked(scope, select, () -> scratch.spool(ValueForm.ARRAY), row -> row);
        List<Field> fields = change.targets().stream()
                .map(target -> Objects.requireNonNull(target.column().field()))
                .toList();
        new FieldUpdate(scope, keys, fields, change.versions())
                .apply(all.read(), row -> Objects.requireNonNull(row[0]), (row, position, old) -> {
                    BoundStatement.Target target = change.targets().get(position);
                    return target.fit().apply(assigned(row[1 + position], target.column()));
                });
        return all.size();
    }

    private <T> Spool<T> locked(
            EntityScope scope,
            Consumer<Consumer<@Nullable Object[]>> select,
            Supplier<Spool<T>> spools,
            Function<@Nullable Object[], T> kept) {
        return keys.locking(
                false,
                found -> {
                    Spool<T> spool = spools.get();
                    select.accept(row -> {
                        spool.add(kept.apply(row));
                        found.accept(scope.type().rowPrefix(Objects.requireNonNull(row[0])));
                    });
                    return spool;
                },
                Spool::close);
    }

    /** Converts a number or a date to the type that it is stored as, as an assignment in SQL does. */
    private @Nullable Object assigned(@Nullable Object value, Column target) {
        Kind kind = Kind.of(target.term());
        if (value == null || !(kind == Kind.NUMBER || kind.isTemporal())) {
            return value;
        }
        try {
            return Casts.convert(value, (ValueType.Scalar) target.term().stored(), ZoneId.systemDefault());
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw change.at().mistake("Cannot set " + target + ", because " + e.getMessage() + ".");
        }
    }
}
