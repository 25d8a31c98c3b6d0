package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Labels;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Finds entities by what they are shown as: a label or an id. Exact matches come first.
 *
 * <p>All its queries share one read limit. Small types are searched first, and a query may use half of what is left, so that
 * one large type cannot hide the matches in the others.
 */
public final class Search {

    private static final int MATCHES = 10;

    private record Match(StoredType root, Object key) {}

    private final Snapshot snapshot;
    private final Rows rows;
    private final long readLimit;
    private final int limit;
    private final Map<Match, ObjectNode> found = new LinkedHashMap<>();
    private boolean complete = true;

    private Search(Call call, long readLimit) {
        this.snapshot = call.snapshot();
        this.rows = new Rows(snapshot, true);
        this.readLimit = readLimit;
        this.limit = call.limit(MATCHES);
    }

    public static JsonNode answer(Call call, long readLimit) {
        Search search = new Search(call, readLimit);
        String text = Objects.requireNonNullElse(call.parameter("q"), "");
        String type = call.parameter("type");
        if (type == null) {
            search.inAllTypes(text);
        } else {
            search.in(search.rows.type(type), text);
        }
        List<ObjectNode> best = search.found.values().stream()
                .sorted(Comparator.comparing(match -> !match.get("exact").booleanValue()))
                .limit(search.limit)
                .toList();
        return Json.object()
                .put("complete", search.complete)
                .set("matches", Json.array().addAll(best));
    }

    private void inAllTypes(String text) {
        Catalog.of(rows.keys()).entities().stream()
                .filter(type -> !Labels.names(type).isEmpty())
                .filter(type ->
                        type.parent() == null || !Labels.names(type.parent()).equals(Labels.names(type)))
                .sorted(Comparator.comparingLong(rows.reader()::count))
                .forEach(type -> byLabel(type, text));
    }

    private void in(StoredType type, String text) {
        if (text.isEmpty()) {
            add(type, Criteria.all(), false);
            return;
        }
        try {
            add(type, Criteria.where(Query.ID).is(ValueJson.parse(type.idType(), text)), true);
        } catch (IllegalArgumentException notAnId) {
            // Then it can only be a label.
        }
        if (!Labels.names(type).isEmpty()) {
            byLabel(type, text);
        }
    }

    private void byLabel(StoredType type, String text) {
        List<@Nullable Object> argument = List.of(text);
        // An ordinary index serves only the tests that mind the case.
        if (!add(type, Labels.test(type, Operator.EQUAL, argument, true), true)) {
            add(type, Labels.test(type, Operator.EQUAL, argument, false), true);
        }
        if (!add(type, Labels.test(type, Operator.STARTING_WITH, argument, true), false)) {
            add(type, Labels.test(type, Operator.STARTING_WITH, argument, false), false);
        }
        if (found.size() < limit) {
            add(type, Labels.test(type, Operator.CONTAINING, argument, true), false);
        }
    }

    /** Tells whether the query ended within its share of the read limit. */
    private boolean add(StoredType type, Criteria criteria, boolean exact) {
        Query query = Query.from(type.name()).where(criteria).limit(limit);
        long share = Math.max(0, readLimit - rows.keys().keysRead()) / 2;
        Optional<List<Object>> ids = Queries.within(rows.keys(), share, () -> query.ids(snapshot));
        for (Object id : ids.orElse(List.of())) {
            found.computeIfAbsent(
                    new Match(type.root(), ByteBuffer.wrap(type.encodeId(id))),
                    unused -> rows.show(rows.load(type, id)).put("exact", exact));
        }
        complete &= ids.isPresent();
        return ids.isPresent();
    }
}
