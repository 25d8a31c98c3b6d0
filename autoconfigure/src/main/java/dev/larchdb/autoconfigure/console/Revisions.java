package dev.larchdb.autoconfigure.console;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.change.TouchedEntity;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What commits did to entities, with the values before and after. Long values are always cut. */
final class Revisions {

    private static final int REVISIONS = 10;

    private Revisions() {}

    static JsonNode ofEntity(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        Object id = ValueJson.parse(type.idType(), call.argument(1));
        int limit = call.limit(REVISIONS);
        ObjectNode shown = Json.object();
        ArrayNode revisions = shown.putArray("revisions");
        try (EntityHistory past = new EntityHistory(call.database().history())) {
            Iterator<EntityHistory.Revision> found = past.revisions(
                            type.root(), id, 0, CommitView.newestBefore(call), true)
                    .iterator();
            while (revisions.size() < limit && found.hasNext()) {
                EntityHistory.Revision next = found.next();
                long number = next.commit().number();
                Map<Integer, JsonNode> after = state(past.at(number), type, id);
                revisions.add(revision(next.change(), state(past.at(number - 1), type, id), after)
                        .set("commit", CommitView.heading(next.commit())));
            }
            return shown.put("next", found.hasNext() ? found.next().commit().number() + 1 : null);
        }
    }

    static JsonNode ofCommit(Call call) {
        History history = call.database().history();
        Commit commit = CommitView.named(call);
        try (Snapshot before = history.snapshotAt(commit.number() - 1);
                Snapshot after = history.snapshotAt(commit.number())) {
            return CommitView.page(
                    call, changes(Catalog.of(Keys.of(after)), commit).all(), change -> {
                        Rows holder = new Rows(change.kind() == TouchedEntity.Kind.DELETE ? before : after, true);
                        StoredType type = counterpart(holder.keys(), change.type());
                        return revision(
                                        change,
                                        state(before, change.type(), change.id()),
                                        state(after, change.type(), change.id()))
                                .setAll(
                                        type == null
                                                ? Rows.address(change.type(), change.id())
                                                : holder.reference(type, change.id()));
                    });
        }
    }

    static TouchedEntities changes(Catalog catalog, Commit commit) {
        return new TouchedEntities(catalog, (KeyChanges) commit.changes());
    }

    static String kind(TouchedEntity change) {
        return change.kind().name().toLowerCase(Locale.ROOT);
    }

    private static ObjectNode revision(
            TouchedEntity change, Map<Integer, JsonNode> before, Map<Integer, JsonNode> after) {
        ObjectNode shown = Json.object().put("kind", kind(change));
        ArrayNode changes = shown.putArray("changes");
        for (StoredAttribute attribute : change.type().attributes()) {
            if (change.attributes().contains(attribute.name())) {
                ObjectNode entry = changes.addObject().put("attribute", attribute.name());
                ObjectNode pair =
                        attribute.inRow() ? entry : entry.putObject(attribute.link() == null ? "bytes" : "members");
                JsonNode none = attribute.inRow() ? pair.nullNode() : pair.numberNode(0);
                pair.set("before", before.getOrDefault(attribute.slot(), none))
                        .set("after", after.getOrDefault(attribute.slot(), none));
                Brief.cut(pair, List.of("before", "after"), entry);
            }
        }
        return shown;
    }

    /** Returns by slot, which survives a rename, each value, each number of members and each large object's length. */
    private static Map<Integer, JsonNode> state(ItemSpace snapshot, StoredType later, Object id) {
        Keys keys = Keys.of(snapshot);
        EntityReader reader = new EntityReader(keys);
        StoredType type = counterpart(keys, later.root());
        Row row = type == null ? null : reader.load(type, id);
        if (row == null) {
            return Map.of();
        }
        Map<Integer, JsonNode> state = new HashMap<>();
        for (StoredAttribute attribute : row.type().attributes()) {
            StoredLink link = attribute.link();
            state.put(
                    attribute.slot(),
                    attribute.inRow()
                            ? ValueJson.write(attribute.codec().type(), row.get(attribute.slot()))
                            : Json.object()
                                    .numberNode(
                                            link == null
                                                    ? reader.largeObject(attribute, id)
                                                            .length(keys)
                                                    : reader.countTargets(link, id)));
        }
        return state;
    }

    private static @Nullable StoredType counterpart(Keys keys, StoredType type) {
        return Catalog.of(keys).entities().stream()
                .filter(each -> each.number() == type.number())
                .findFirst()
                .orElse(null);
    }
}
