package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An object of pages by their ids, as storage holds them. */
public record PagePack(NavigableMap<Long, byte[]> pages) {
    public static PagePack decode(String name, byte[] object) {
        BytesIn in = ObjectKind.PAGES.open(name, object);
        NavigableMap<Long, byte[]> pages = new TreeMap<>();
        for (long id = 0; in.remaining() > 0; ) {
            id = in.numberAfter(id);
            pages.put(id, in.counted());
        }
        return new PagePack(pages);
    }

    public byte[] encode(String name) {
        BytesOut out = ObjectKind.PAGES.begin(
                pages.values().stream().mapToInt(page -> page.length + 8).sum());
        long previous = 0;
        for (var page : pages.entrySet()) {
            out.number(page.getKey() - previous).counted(page.getValue());
            previous = page.getKey();
        }
        return ObjectKind.finish(name, out);
    }
}
