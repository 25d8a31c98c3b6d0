package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Carries out operations in a transaction, on entities through the layer that keeps inverses and indexes true.
 *
 * <p>All conditions are checked against the state before the first operation. Links and unique values need only hold
 * after the last, and the results describe the state then.
 */
final class Batch {

    private static final String REF = "$ref";

    private final Transaction tx;
    private final Consequences consequences;
    private final Rows rows;
    private final EntityWriter writer;
    private final Map<String, JsonNode> insertedIds = new HashMap<>();

    Batch(Transaction tx, Consequences consequences) {
        this.tx = tx;
        this.consequences = consequences;
        this.rows = new Rows(tx, false);
        this.writer = new EntityWriter(KeyEditor.of(tx));
    }

    ArrayNode run(List<JsonNode> operations) {
        List<Supplier<JsonNode>> results = new ArrayList<>();
        forEach(operations, this::check);
        writer.batch(() -> {
            forEach(operations, operation -> results.add(apply(operation)));
            return results;
        });
        return Json.array().addAll(results.stream().map(Supplier::get).toList());
    }

    private static void forEach(List<JsonNode> operations, Consumer<Fields> action) {
        for (int i = 0; i < operations.size(); i++) {
            try {
                action.accept(Operation.fieldsOf(operations.get(i)));
            } catch (RuntimeException e) {
                throw Refusal.of(e).inOperation(i);
            }
        }
    }

    private void check(Fields operation) {
        String ifMatch = operation.optionalText("ifMatch");
        if (ifMatch != null && operation.has("type")) {
            StoredType type = rows.type(operation.text("type"));
            Object id = id(type, operation, "id");
            Row row = rows.reader().load(type, id);
            if (row == null || !Etags.matches(ifMatch, Etags.of(row))) {
                throw Refusal.stale(Rows.nameOf(type, id));
            }
        }
        if (ifMatch != null && operation.has("item") && !tx.contains(item(operation))) {
            throw Refusal.stale("The item");
        }
        if (operation.has("count") && tx.count(operation.get("prefix", ItemJson::read)) != operation.number("count")) {
            throw Refusal.stale("The number of items");
        }
    }

    private Supplier<JsonNode> apply(Fields operation) {
        return switch (Operation.named(operation.text("op"))) {
            case INSERT -> insert(operation);
            case UPDATE -> update(operation, false);
            case REPLACE -> update(operation, true);
            case DELETE -> delete(operation);
            case LINK -> link(operation, true);
            case UNLINK -> link(operation, false);
            case INSERT_ITEM -> changed(tx.insert(item(operation)) ? 1 : 0);
            case DELETE_ITEM -> changed(tx.delete(item(operation)) ? 1 : 0);
            case DELETE_ITEMS -> changed(tx.deleteAll(operation.get("prefix", ItemJson::read)));
        };
    }

    private Supplier<JsonNode> insert(Fields operation) {
        StoredType type = rows.type(operation.text("type"));
        JsonNode values = values(type, operation);
        Row row = RowJson.complete(
                operation.has("id")
                        ? RowJson.read(type, id(type, operation, "id"), values)
                        : RowJson.read(type, values));
        writer.insert(row);
        String ref = operation.optionalText("ref");
        if (ref != null && insertedIds.put(ref, ValueJson.write(type.idType(), row.id())) != null) {
            throw Refusal.invalid("Two inserts have the ref '" + ref + "'.");
        }
        return outcome(type, row.id());
    }

    private Supplier<JsonNode> update(Fields operation, boolean whole) {
        Row stored = existing(operation);
        Row row = RowJson.read(stored.type(), stored.id(), values(stored.type(), operation));
        writer.update(whole ? RowJson.complete(row) : row.withWholeEmbeddedValues());
        for (StoredLink link : stored.type().links()) {
            Object former = stored.get(link.attribute().slot());
            if (former != null && row.isSet(link.attribute().slot())) {
                consequences.intendUnlink(link, stored.id(), former);
            }
        }
        return outcome(stored.type(), stored.id());
    }

    private Supplier<JsonNode> delete(Fields operation) {
        Row stored = existing(operation);
        writer.delete(stored.type(), stored.id());
        consequences.intendDelete(stored.type(), stored.id());
        return outcome(stored.type(), stored.id());
    }

    private Supplier<JsonNode> link(Fields operation, boolean add) {
        Row owner = existing(operation);
        StoredLink link = owner.type().attribute(operation.text("link")).asLink();
        Object target = id(link.target(), operation, "target");
        if (add) {
            writer.link(link, owner.id(), target);
        } else {
            writer.unlink(link, owner.id(), target);
            consequences.intendUnlink(link, owner.id(), target);
        }
        return outcome(owner.type(), owner.id());
    }

    private Row existing(Fields operation) {
        StoredType type = rows.type(operation.text("type"));
        return rows.load(type, id(type, operation, "id"));
    }

    private JsonNode values(StoredType type, Fields operation) {
        JsonNode values = operation.get("values", JsonNode::deepCopy);
        for (StoredLink link : type.links()) {
            String name = RowJson.field(link.attribute().name());
            if (values instanceof ObjectNode object && object.has(name)) {
                object.set(name, resolved(object.get(name)));
            }
        }
        return values;
    }

    private Object id(StoredType type, Fields operation, String field) {
        if (!operation.has(field)) {
            throw Refusal.invalid("The field \"" + field + "\" is missing or null.");
        }
        return operation.get(field, id -> Objects.requireNonNull(ValueJson.read(type.idType(), resolved(id))));
    }

    private JsonNode resolved(JsonNode id) {
        if (!id.has(REF)) {
            return id;
        }
        JsonNode inserted = insertedIds.get(Fields.of(id, REF).text(REF));
        if (inserted == null) {
            throw Refusal.invalid("No earlier insert has the ref " + id.get(REF) + ".");
        }
        return inserted;
    }

    private static Item item(Fields operation) {
        return operation.get("item", ItemJson::read);
    }

    private Supplier<JsonNode> outcome(StoredType type, Object id) {
        return () -> {
            Row row = rows.reader().load(type, id);
            return row == null
                    ? Rows.address(type, id)
                    : Rows.address(row.type(), row.id()).put("etag", Etags.of(row));
        };
    }

    private static Supplier<JsonNode> changed(long items) {
        return () -> Json.object().put("changed", items);
    }
}
