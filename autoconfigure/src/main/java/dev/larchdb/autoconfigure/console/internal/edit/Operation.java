package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.engine.json.internal.Fields;
import java.util.Arrays;
import tools.jackson.databind.JsonNode;

/** The operations of a batch. Each takes only its own fields, so that a misspelt condition cannot pass for none. */
enum Operation {
    INSERT("insert", "type id values ref"),
    UPDATE("update", "type id values ifMatch"),
    REPLACE("replace", "type id values ifMatch"),
    DELETE("delete", "type id ifMatch"),
    LINK("link", "type id link target ifMatch"),
    UNLINK("unlink", "type id link target ifMatch"),
    INSERT_ITEM("insertItem", "item"),
    DELETE_ITEM("deleteItem", "item ifMatch"),
    DELETE_ITEMS("deleteItems", "prefix count");

    private final String word;
    private final String fields;

    Operation(String word, String fields) {
        this.word = word;
        this.fields = "op " + fields;
    }

    static Operation named(String word) {
        return Arrays.stream(values())
                .filter(each -> each.word.equals(word))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid(
                        "There is no operation '" + word + "'. An operation is an object whose \"op\" is one of "
                                + Arrays.stream(values()).map(each -> each.word).toList() + "."));
    }

    static Fields fieldsOf(JsonNode operation) {
        return Fields.of(
                operation, named(operation.path("op").asString("")).fields.split(" "));
    }
}
