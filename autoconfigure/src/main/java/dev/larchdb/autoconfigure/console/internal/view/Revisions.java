package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityDeltas;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.internal.change.Transition;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.global.internal.ChangedNodes;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.json.internal.GlobalJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What commits did to entities and globals. */
public final class Revisions {

    private static final int REVISIONS = 10;

    private Revisions() {}

    public static JsonNode ofEntity(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        Object id = ValueJson.parse(type.idType(), call.argument(1));
        int limit = call.limit(REVISIONS);
        boolean inverses = call.flag("inverses");
        ObjectNode shown = Json.object();
        ArrayNode revisions = shown.putArray("revisions");
        try (EntityHistory past = new EntityHistory(call.database().history())) {
            long newest = CommitView.newestBefore(call);
            Iterator<EntityHistory.Detailed> found = inverses
                    ? past.deltas(type.root(), id, newest).iterator()
                    : ownDeltas(past, type.root(), id, newest).iterator();
            while (revisions.size() < limit && found.hasNext()) {
                EntityHistory.Detailed next = found.next();
                long number = next.commit().number();
                DeltaView view = new DeltaView(
                        next.delta(),
                        new Rows(past.before(number), true),
                        new Rows(past.at(number), true),
                        call.flag("whole"));
                revisions.add(view.show(type, inverses).set("commit", CommitView.heading(next.commit())));
            }
            return shown.put("next", found.hasNext() ? found.next().commit().number() + 1 : null);
        }
    }

    /** Reads none of the commits that changed only an inverse, which may be far more. */
    private static Stream<EntityHistory.Detailed> ownDeltas(
            EntityHistory past, StoredType type, Object id, long newest) {
        return past.revisions(type, id, 0, newest, true)
                .map(EntityHistory.Revision::commit)
                .map(commit -> new EntityDeltas(
                                Keys.of(past.before(commit.number())), Keys.of(past.at(commit.number())), (KeyChanges)
                                        commit.changes())
                        .of(type, id)
                        .map(delta -> new EntityHistory.Detailed(commit, delta))
                        .orElse(null))
                .filter(Objects::nonNull);
    }

    public static JsonNode ofCommit(Call call) {
        try (Transition commit = Transition.of(call.database().history(), CommitView.named(call))) {
            return entities(call, Keys.of(commit.before()), Keys.of(commit.after()), commit.keys());
        }
    }

    /** Shows a page of the entities that differ between two states. */
    public static JsonNode entities(Call call, Keys earlier, Keys later, KeyChanges changes) {
        Rows before = new Rows(earlier, true);
        Rows after = new Rows(later, true);
        return CommitView.page(
                call,
                new EntityDeltas(earlier, later, changes).all().filter(DeltaView::isOwnChange),
                delta -> new DeltaView(delta, before, after, call.flag("whole"))
                        .show(delta.row().type(), false)
                        .setAll(Rows.reference(delta.row())));
    }

    public static JsonNode globalsOfCommit(Call call) {
        try (Transition commit = Transition.of(call.database().history(), CommitView.named(call))) {
            return globals(call, commit);
        }
    }

    private static JsonNode globals(Call call, Transition transition) {
        return CommitView.page(call, ChangedNodes.of(transition.keys()), node -> {
            Object[] subscripts = node.subscripts().toArray();
            Global after = Global.of(transition.after(), node.name()).at(subscripts);
            ObjectNode change = Json.object()
                    .put("name", node.name())
                    .put("reference", after.toString())
                    .set("subscripts", GlobalJson.writeSubscripts(after.subscripts()));
            Global.of(transition.before(), node.name())
                    .at(subscripts)
                    .get()
                    .ifPresent(value -> change.set("before", GlobalJson.writeValue(value)));
            after.get().ifPresent(value -> change.set("after", GlobalJson.writeValue(value)));
            change.put("kind", !change.has("before") ? "insert" : change.has("after") ? "update" : "delete");
            return ValueChange.finish(change, call.flag("whole"));
        });
    }
}
