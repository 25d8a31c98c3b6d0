package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.RowJson;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A record as it was read.
 *
 * @param type the entity type of a row that names none
 * @param place says where a field lies, or for null or an unknown field where the record does
 */
public record Located(JsonNode json, @Nullable String type, Function<@Nullable String, String> place) {
    /** Returns the type that a row is read as. */
    public StoredType entityType(Catalog catalog) {
        JsonNode named = json.path(RowJson.TYPE);
        if (type != null && (!named.isString() || catalog.find(type) != null)) {
            return catalog.entity(type);
        } else if (!named.isString()) {
            throw new BadValueException("This row does not name its entity type in \"" + RowJson.TYPE
                    + "\", and none was given for the file.");
        }
        return catalog.entity(named.stringValue());
    }

    public BadInputException refuse(RuntimeException failure) {
        return new BadInputException(
                place.apply(failure instanceof BadValueException bad ? bad.field() : null),
                String.valueOf(failure.getMessage()));
    }
}
