package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.PathTarget;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.json.internal.Fields;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Pages of entities, as the engine's planner finds them.
 *
 * <p>Unless a scan is asked for, finding the page and counting the matches each stop at the read limit, so a click
 * costs little however large the type is. A page that was not found by then is refused, and a count left out.
 */
public final class Queries {

    private static final int MAX_SORT_KEYS = 16;

    private record Request(
            StoredType type,
            Query matches,
            List<String> sort,
            List<String> show,
            long offset,
            int limit,
            boolean scan,
            boolean explain) {}

    private final long readLimit;

    public Queries(long readLimit) {
        this.readLimit = readLimit;
    }

    public JsonNode fromParameters(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        return fromParameters(call, type, Query.from(type.name()));
    }

    /** Gives a link's members in its own order, at a cost that no number of them raises, unless they are filtered or sorted. */
    public JsonNode ofLink(Call call) {
        Rows rows = call.rows();
        LinkedEntities list = LinkedEntities.named(EntityView.load(call), call.argument(2));
        StoredType type = list.end().far();
        int limit = call.limit(Call.DEFAULT_LIMIT);
        ObjectNode page =
                call.parameters("filter").isEmpty() && call.parameters("sort").isEmpty()
                        ? rows.page(
                                type,
                                list.ids(rows.reader(), call.offset(), limit + 1),
                                call.offset(),
                                limit,
                                list.count(rows.reader()),
                                keys(call.parameters("show")))
                        : fromParameters(call, type, list.members());
        return page.put("name", list.name());
    }

    private ObjectNode fromParameters(Call call, StoredType type, Query all) {
        Criteria criteria = call.parameters("filter").stream()
                .map(filter -> CriteriaReader.fromText(type, filter))
                .reduce(Criteria.all(), Criteria::and);
        return answer(
                call,
                new Request(
                        type,
                        all.where(criteria),
                        call.parameters("sort"),
                        call.parameters("show"),
                        call.offset(),
                        call.limit(Call.DEFAULT_LIMIT),
                        call.flag("scan"),
                        call.flag("explain")));
    }

    public JsonNode fromBody(Call call) {
        Fields body = Fields.of(call.body(), "type", "where", "sort", "offset", "limit", "scan", "explain");
        StoredType type = call.rows().type(body.text("type"));
        return answer(
                call,
                new Request(
                        type,
                        Query.from(type.name())
                                .where(
                                        body.has("where")
                                                ? body.get("where", where -> CriteriaReader.fromJson(type, where))
                                                : Criteria.all()),
                        body.has("sort")
                                ? body.get(
                                        "sort",
                                        keys -> Fields.elements(keys).stream()
                                                .map(Fields::string)
                                                .toList())
                                : List.of(),
                        List.of(),
                        body.has("offset")
                                ? Call.number("offset", String.valueOf(body.number("offset")), 0, Call.MAX_OFFSET)
                                : 0,
                        body.has("limit")
                                ? (int) Call.number("limit", String.valueOf(body.number("limit")), 1, Call.MAX_LIMIT)
                                : Call.DEFAULT_LIMIT,
                        body.flag("scan"),
                        body.flag("explain")));
    }

    private ObjectNode answer(Call call, Request request) {
        Snapshot snapshot = call.snapshot();
        Query matches = request.matches();
        Query window = matches.orderBy(keys(request.sort()).stream()
                        .flatMap(key -> orders(request.type(), key))
                        .toList())
                .skip(request.offset())
                .limit(request.limit() + 1L);
        List<Object> ids = limited(snapshot, request, () -> window.ids(snapshot))
                .orElseThrow(() -> new Refusal(
                        422,
                        "needs-scan",
                        "This page was not found within " + readLimit
                                + " keys, since no index serves its order or filter. Ask again with scan=true."));
        boolean endsHere = ids.size() <= request.limit() && (!ids.isEmpty() || request.offset() == 0);
        Optional<Long> total = endsHere
                ? Optional.of(request.offset() + ids.size())
                : limited(snapshot, request, () -> matches.count(snapshot));
        ObjectNode page = call.rows()
                .page(request.type(), ids, request.offset(), request.limit(), total.orElse(null), keys(request.show()));
        return request.explain() ? page.put("plan", window.explain(snapshot)) : page;
    }

    private <T> Optional<T> limited(Snapshot snapshot, Request request, Supplier<T> reading) {
        return within(Keys.of(snapshot), request.scan() ? Long.MAX_VALUE : readLimit, reading);
    }

    /** Returns nothing if reading would visit more than so many keys. */
    static <T> Optional<T> within(Keys keys, long limit, Supplier<T> reading) {
        keys.limitReads(limit);
        try {
            return Optional.of(reading.get());
        } catch (ReadLimitException e) {
            return Optional.empty();
        } finally {
            keys.limitReads(Long.MAX_VALUE);
        }
    }

    private static List<String> keys(List<String> paths) {
        if (paths.size() > MAX_SORT_KEYS) {
            throw Refusal.invalid(
                    "An order may have at most " + MAX_SORT_KEYS + " keys, and as many paths may be shown.");
        }
        return paths;
    }

    private static Stream<Order> orders(StoredType type, String key) {
        boolean descending = key.startsWith("-");
        String path = descending ? key.substring(1) : key;
        return PathTarget.of(type, path).stored(path).stream().map(descending ? Order::descending : Order::ascending);
    }
}
