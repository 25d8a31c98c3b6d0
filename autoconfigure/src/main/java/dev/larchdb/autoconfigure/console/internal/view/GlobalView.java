package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Brief;
import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.json.internal.GlobalJson;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The globals, one level of a tree at a time. */
public final class GlobalView {

    private static final int PAGE = 100;
    private static final int HAS_CHILDREN = 10;

    private GlobalView() {}

    public static JsonNode names(Call call) {
        int limit = call.limit(PAGE);
        List<String> names = Global.names(call.snapshot())
                .skip(call.offset())
                .limit(limit + 1L)
                .toList();
        ObjectNode shown = Json.object().put("next", names.size() > limit ? call.offset() + limit : null);
        ArrayNode globals = shown.putArray("globals");
        names.stream()
                .limit(limit)
                .forEach(name -> globals.add(entry(call, Global.of(call.snapshot(), name))
                        .put("name", name)
                        .put("key", PathKey.encode(name))));
        return shown;
    }

    public static JsonNode node(Call call) {
        String subscripts = call.parameter("subscripts");
        String after = call.parameter("after");
        int limit = call.limit(PAGE);
        Global root = Global.of(call.snapshot(), call.argument(0));
        Global node = subscripts == null ? root : root.at(GlobalJson.readSubscripts(Call.parse(subscripts)));
        if (node.data() == 0) {
            throw Refusal.notFound(node + " has neither a value nor children.");
        }
        Object seed =
                after == null ? "" : GlobalJson.readSubscripts(Json.array().add(Call.parse(after)))[0];
        List<Global> found = node.childrenAfter(seed).limit(limit + 1L).toList();
        ObjectNode shown = entry(call, node)
                .put("reference", node.toString())
                .set("next", found.size() > limit ? subscript(found.get(limit - 1)) : null);
        ArrayNode children = shown.putArray("children");
        found.stream()
                .limit(limit)
                .forEach(child -> children.add(entry(call, child).set("subscript", subscript(child))));
        return shown.put("keysRead", call.rows().keys().keysRead());
    }

    private static ObjectNode entry(Call call, Global node) {
        ObjectNode entry = Json.object().put("hasChildren", node.data() >= HAS_CHILDREN);
        node.get().ifPresent(value -> entry.set("value", GlobalJson.writeValue(value)));
        if (call.flag("brief")) {
            Brief.cut(entry, List.of("value"), entry);
        }
        return entry;
    }

    private static JsonNode subscript(Global node) {
        ArrayNode all = GlobalJson.writeSubscripts(node.subscripts());
        return all.get(all.size() - 1);
    }
}
