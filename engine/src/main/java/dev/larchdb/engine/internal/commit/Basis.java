package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.SchemaSlot;

/**
 * What a transaction has relied on.
 *
 * @param base the state that its tree was made from
 * @param schema the schema's slot as the transaction left it
 */
public record Basis(Pin pin, DatabaseState base, ReadSet reads, boolean usedSchema, SchemaSlot schema) {
    /** Returns the schema's slot once the transaction's edits are on a later state. */
    @SuppressWarnings("ReferenceEquality") // A slot stands for one schema.
    public SchemaSlot schemaOn(DatabaseState head) {
        if (schema == base.schema()) {
            return head.schema();
        }
        return head.schema() == base.schema() ? schema : new SchemaSlot();
    }
}
