package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.change.TouchedEntity;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The commit log. */
public final class CommitView {

    private static final int ENTITIES_COUNTED = 1_000;
    private static final int LAST_TAG = 0xFF;

    /** What a commit may touch besides entities, each a range of spaces. */
    private record Part(String name, int from, int to) {}

    private static final List<Part> PARTS = List.of(
            new Part("schema", Space.SCHEMA.tag(), Space.SCHEMA.tag() + 1),
            new Part("items", Space.RAW.tag(), Space.RAW.tag() + 1),
            new Part("globals", Space.GLOBAL.tag(), Space.GLOBAL.tag() + 1),
            new Part("structures", Space.GLOBAL.tag() + 1, LAST_TAG));

    private CommitView() {}

    public static JsonNode log(Call call) {
        History history = call.database().history();
        Catalog catalog = Catalog.of(Keys.of(call.snapshot()));
        long newest = newestBefore(call);
        ObjectNode shown = Json.object();
        ArrayNode commits = shown.putArray("commits");
        backFrom(history, newest, call.limit(Call.DEFAULT_LIMIT))
                .forEach(commit -> commits.add(summary(catalog, commit)));
        return shown.put("next", next(history, newest - commits.size()));
    }

    public static JsonNode one(Call call) {
        return summary(Catalog.of(Keys.of(call.snapshot())), named(call));
    }

    public static JsonNode items(Call call) {
        return page(
                call,
                named(call).changes().items(),
                change -> Json.object().put("added", change.added()).set("item", ItemJson.write(change.item())));
    }

    public static Commit named(Call call) {
        return call.database().history().commit(Call.number("commit", call.argument(0), 0, Call.MAX_OFFSET));
    }

    static ObjectNode heading(Commit commit) {
        return Json.object()
                .put("number", commit.number())
                .put("time", commit.time().toString())
                .put("user", commit.user().orElse(null))
                .put("note", commit.note().orElse(null));
    }

    /** Returns the newest commit that the call's snapshot holds and its parameter {@code before} allows. */
    static long newestBefore(Call call) {
        return Math.min(call.snapshot().commitNumber(), call.number("before", Call.MAX_OFFSET, 1, Call.MAX_OFFSET) - 1);
    }

    private static Stream<Commit> backFrom(History history, long newest, int most) {
        long oldest = Math.max(history.oldest(), newest - most) + 1;
        return oldest > newest ? Stream.empty() : history.commits(newest, oldest);
    }

    /** Returns the {@code before} that goes on at a commit, or null if that one is not retained. */
    private static @Nullable Long next(History history, long commit) {
        return commit > history.oldest() ? commit + 1 : null;
    }

    static <T> JsonNode page(Call call, Stream<T> changes, Function<T, JsonNode> show) {
        int limit = call.limit(Call.DEFAULT_LIMIT);
        List<T> found = changes.skip(call.offset()).limit(limit + 1L).toList();
        return Json.object()
                .put("next", found.size() > limit ? call.offset() + limit : null)
                .set(
                        "changes",
                        Json.array()
                                .addAll(found.stream().limit(limit).map(show).toList()));
    }

    private static ObjectNode summary(Catalog catalog, Commit commit) {
        ObjectNode shown = heading(commit);
        ArrayNode entities = shown.putArray("entities");
        TouchedEntities changes = new TouchedEntities(catalog, (KeyChanges) commit.changes());
        catalog.entities().stream()
                .filter(type -> type.parent() == null)
                .forEach(root -> count(changes.of(root), entities));
        return shown.set("touches", touches((KeyChanges) commit.changes()));
    }

    /** Names what has changed besides entities. */
    public static ArrayNode touches(KeyChanges keys) {
        ArrayNode touches = Json.array();
        PARTS.stream()
                .filter(part -> keys.keyChanges(new byte[] {(byte) part.from()}, new byte[] {(byte) part.to()})
                        .findAny()
                        .isPresent())
                .forEach(part -> touches.add(part.name()));
        return touches;
    }

    /** Counts the changes of one hierarchy by type and kind, as far as that is quick. */
    private static void count(Stream<TouchedEntity> changes, ArrayNode counts) {
        List<TouchedEntity> first = changes.limit(ENTITIES_COUNTED + 1L).toList();
        Map<List<String>, Long> groups = first.stream()
                .limit(ENTITIES_COUNTED)
                .collect(Collectors.groupingBy(
                        change -> List.of(
                                change.type().name(), change.kind().name().toLowerCase(Locale.ROOT)),
                        LinkedHashMap::new,
                        Collectors.counting()));
        groups.forEach((group, count) -> counts.addObject()
                .put("type", group.get(0))
                .put("kind", group.get(1))
                .put("count", count)
                .put("exact", first.size() <= ENTITIES_COUNTED));
    }
}
