package dev.larchdb.autoconfigure.console;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that write. Each is one serializable transaction. */
final class Edits {

    private static final int ATTEMPTS = 10;
    private static final String NOTE = "Edited in the console";

    private Edits() {}

    static Reply batch(Call call) {
        Fields body = Fields.of(call.body(), "operations", "note");
        return committed(
                commit(call, body.get("operations", Fields::elements), body.optionalText("note"), ifMatch(call)));
    }

    /** Answers with the ETag of the commit that was made. */
    static Reply committed(ObjectNode done) {
        return Reply.json(done)
                .withHeader("ETag", Etags.ofCommit(done.get("commit").longValue()));
    }

    static Reply insert(Call call) {
        JsonNode result = only(call, operation(call, "insert").set("values", call.body()));
        String location =
                PathKey.encode(call.argument(0)) + "/" + result.get("key").stringValue();
        return tagged(result).withStatus(201).withHeader("Location", location);
    }

    static Reply change(Call call, String op) {
        return tagged(only(call, onEntity(call, op).set("values", call.body())));
    }

    static Reply delete(Call call) {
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
        ObjectNode done = commit(call, List.of(operation), NOTE, null);
        return ((ObjectNode) done.get("results").get(0)).set("commit", done.get("commit"));
    }

    private static Reply tagged(JsonNode result) {
        return result.has("etag")
                ? Reply.json(result).withHeader("ETag", result.get("etag").stringValue())
                : Reply.json(result);
    }

    private static ObjectNode commit(
            Call call, List<JsonNode> operations, @Nullable String note, @Nullable String ifMatch) {
        return commit(call, note, tx -> {
            if (ifMatch != null && !ifMatch.equals("*")) {
                requireNoOtherCommit(Keys.of(tx), ifMatch);
            }
            return Json.object().set("results", new Batch(tx).run(operations));
        });
    }

    /** Does work in a transaction, again if that loses to another, and adds the commit's number to its result. */
    static ObjectNode commit(Call call, @Nullable String note, Function<Transaction, ObjectNode> work) {
        for (int attempt = 1; ; attempt++) {
            try (Transaction tx = call.database().begin()) {
                ObjectNode result = work.apply(tx);
                tx.setNote(Objects.requireNonNullElse(note, NOTE));
                String user = call.request().getRemoteUser();
                if (user != null) {
                    tx.setUser(user);
                }
                return Json.object().put("commit", tx.commit()).setAll(result);
            } catch (ConflictException e) {
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    private static void requireNoOtherCommit(Keys keys, String ifMatch) {
        if (!Etags.matches(ifMatch, Etags.ofCommit(keys.commit()))) {
            throw Refusal.stale("The database");
        }
        // Having read everything, the transaction conflicts with any commit that comes in between.
        keys.count(Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
    }
}
