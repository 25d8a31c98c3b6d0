package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that write entities and items. */
public final class Edits {

    private Edits() {}

    public static Reply batch(Call call) {
        Fields body = Fields.of(call.body(), "operations", "note", "dryRun", "confirmed");
        return Write.reply(commit(call, body.get("operations", Fields::elements), Write.from(body), ifMatch(call)));
    }

    public static Reply insert(Call call) {
        JsonNode result = only(call, operation(call, "insert").set("values", call.body()));
        String location =
                PathKey.encode(call.argument(0)) + "/" + result.get("key").stringValue();
        return tagged(result).withStatus(201).withHeader("Location", location);
    }

    public static Reply change(Call call, String op) {
        return tagged(only(call, onEntity(call, op).set("values", call.body())));
    }

    public static Reply delete(Call call) {
        return Reply.json(only(call, onEntity(call, "delete")));
    }

    private static ObjectNode operation(Call call, String op) {
        return Json.object().put("op", op).put("type", call.argument(0));
    }

    private static ObjectNode onEntity(Call call, String op) {
        StoredType type = call.rows().type(call.argument(0));
        Object id = ValueJson.parse(type.idType(), call.argument(1));
        return operation(call, op).put("ifMatch", ifMatch(call)).set("id", ValueJson.write(type.idType(), id));
    }

    private static @Nullable String ifMatch(Call call) {
        return call.request().getHeader("If-Match");
    }

    private static JsonNode only(Call call, JsonNode operation) {
        ObjectNode done = commit(call, List.of(operation), Write.noted(null), null);
        return ((ObjectNode) done.get("results").get(0))
                .set("commit", done.get("commit"))
                .set("changed", done.get("changed"));
    }

    private static Reply tagged(JsonNode result) {
        return result.has("etag")
                ? Reply.json(result).withHeader("ETag", result.get("etag").stringValue())
                : Reply.json(result);
    }

    private static ObjectNode commit(Call call, List<JsonNode> operations, Write write, @Nullable String ifMatch) {
        return write.run(call, (tx, consequences) -> {
            if (ifMatch != null && !ifMatch.equals("*")) {
                requireNoOtherCommit(Keys.of(tx), ifMatch);
            }
            return Json.object().set("results", new Batch(tx, consequences).run(operations));
        });
    }

    private static void requireNoOtherCommit(Keys keys, String ifMatch) {
        if (!Etags.matches(ifMatch, Etags.ofCommit(keys.commit()))) {
            throw Refusal.stale("The database");
        }
        // Having read everything, the transaction conflicts with any commit that comes in between.
        keys.count(Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
    }
}
