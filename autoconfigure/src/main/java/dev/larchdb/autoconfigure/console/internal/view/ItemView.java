package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The raw items under a prefix, folded into one branch for each next component.
 *
 * <p>What the first and the last item of a branch have in common, all between them have too. So a branch costs
 * O(log n), however many items it holds.
 */
public final class ItemView {

    private static final int PAGE = 100;

    private ItemView() {}

    public static JsonNode of(Call call) {
        Snapshot items = call.snapshot();
        String given = call.parameter("prefix");
        Item prefix = given == null ? Item.of() : ItemJson.read(Call.parse(given));
        int limit = call.limit(PAGE);
        long start = items.rank(prefix);
        long total = items.count(prefix);
        ObjectNode shown = Json.object().put("count", total);
        ArrayNode branches = shown.putArray("branches");
        long offset = call.offset();
        while (offset < total && branches.size() < limit) {
            Item first = items.itemAt(start + offset).orElseThrow();
            long count = first.equals(prefix) ? 1 : endOf(items, first.prefix(prefix.size() + 1)) - start - offset;
            Item common = common(first, items.itemAt(start + offset + count - 1).orElseThrow());
            branches.addObject().put("count", count).set("components", ItemJson.write(common.suffix(prefix.size())));
            offset += count;
        }
        return shown.put("next", offset < total ? offset : null)
                .put("keysRead", Keys.of(items).keysRead());
    }

    private static long endOf(Snapshot items, Item prefix) {
        return items.rank(prefix) + items.count(prefix);
    }

    private static Item common(Item first, Item last) {
        int size = first.size();
        while (!last.startsWith(first.prefix(size))) {
            size--;
        }
        return first.prefix(size);
    }
}
