package dev.larchdb.engine.transfer.internal.query;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One column of a result, and how its values are written.
 *
 * @param name a heading that no other column has
 * @param entity the type of the entities whose ids the values are, or null
 */
public record ResultColumn(
        String name, PlainTerm term, @Nullable StoredType entity) {

    public boolean isNumeric() {
        return Kind.of(term) == Kind.NUMBER;
    }

    public JsonNode json(@Nullable Object value) {
        return ValueJson.writeWithin(typeOf(value), term.enclosing(), value);
    }

    /** Returns a scalar without quotes, and any other value as JSON. */
    public String text(Object value) {
        ValueType type = typeOf(value);
        return ValueJson.isPlain(type) ? ValueJson.text(type, value) : Json.line(json(value));
    }

    /** Where the statement could not tell a type, the value does. */
    private ValueType typeOf(@Nullable Object value) {
        return value != null && term.stored() == Scalar.ANY
                ? PlainTerm.of(value).stored()
                : term.stored();
    }
}
