package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.GlobalJson;
import dev.larchdb.engine.json.internal.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The nodes of a global that hold a value: {@code {"$global": "staff", "at": ["UK", 7], "value": "Ada"}}. */
public final class GlobalRecords {
    static final String GLOBAL = "$global";

    private GlobalRecords() {}

    /** Returns the nodes at and below one. */
    public static Table of(Global top) {
        return new Table(
                "globals",
                top.name(),
                true,
                () -> top.entries()
                        .map(node -> write(node.getKey(), node.getValue()))
                        .iterator(),
                GlobalRecords::key);
    }

    public static ObjectNode write(Global node, Object value) {
        return Json.object()
                .put(GLOBAL, node.name())
                .set("at", GlobalJson.writeSubscripts(node.subscripts()))
                .set("value", GlobalJson.writeValue(value));
    }

    static void load(Transaction tx, JsonNode json) {
        Fields fields = Fields.of(json, GLOBAL, "at", "value");
        Global node = Global.of(tx, fields.text(GLOBAL)).at(fields.get("at", GlobalJson::readSubscripts));
        Object value = fields.get("value", GlobalJson::readValue);
        if (node.get().isPresent()) {
            throw new BadValueException("The node " + node + " has a value already.");
        }
        node.set(value);
    }

    private static Table.Key key(JsonNode json) {
        KeyWriter order = new KeyWriter();
        List<JsonNode> columns = new ArrayList<>();
        for (Object subscript : GlobalJson.readSubscripts(json.path("at"))) {
            BigDecimal number = subscript instanceof Number ? new BigDecimal(subscript.toString()) : null;
            order.value(number == null ? subscript : number);
            columns.add(number == null ? Json.NODES.stringNode((String) subscript) : Json.NODES.numberNode(number));
        }
        return new Table.Key(order.toBytes(), columns, true);
    }
}
