package dev.larchdb.engine.cli.internal.salvage;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.salvage.KeyRanges;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.ItemJson;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Removes what the missing ranges have cut in two, so that no half of a row or a value passes for the whole. */
record Fragments(KeyEditor editor, KeyRanges missing, Consumer<String> losses) {
    void remove() {
        if (missing.touches(Space.SCHEMA.key().toBytes())) {
            Prefix.of(Space.SCHEMA.key()).deleteAll(editor);
        }
        missing.forEach((from, to) -> {
            removeIfCut(editor.descending(new byte[] {0}, from));
            removeIfCut(editor.ascending(to, Ranges.END_OF_KEYS));
        });
        missing.forEach((from, to) -> {
            for (Space space : Space.values()) {
                byte[] tag = space.key().toBytes();
                String content = contentOf(space);
                if (content != null
                        && Arrays.compareUnsigned(from, Ranges.end(tag)) < 0
                        && Arrays.compareUnsigned(tag, to) < 0) {
                    losses.accept(content
                            + (isNamed(space)
                                    ? neighbour(" after ", editor.descending(tag, from))
                                            + neighbour(" before ", editor.ascending(to, Ranges.end(tag)))
                                    : "")
                            + ".");
                }
            }
        });
    }

    private void removeIfCut(Cursor border) {
        Prefix unit;
        try (border) {
            unit = border.next() ? Prefix.of(border, unitLength(border)) : null;
        }
        if (unit != null && unit.length() > 1 && missing.touches(unit.bytes())) {
            unit.deleteAll(editor);
        }
    }

    /** Returns how much of a key names something that is of use only as a whole, or 1 if the key stands alone. */
    private int unitLength(Cursor key) {
        Space space = Arrays.stream(Space.values())
                .filter(each -> each.tag() == key.key()[0])
                .findAny()
                .orElse(Space.RAW);
        KeyReader in = new KeyReader(key.key(), 1, key.length());
        switch (space) {
            case ROW, LARGE_ATTRIBUTE -> {
                long root = in.longValue();
                Catalog.of(editor).entities().stream()
                        .filter(type -> type.number() == root)
                        .forEach(type -> type.idCodec().read(in));
                if (space == Space.LARGE_ATTRIBUTE) {
                    in.skip();
                }
            }
            case BINARY_OBJECT, CHARACTER_OBJECT, TEXT, TREE, CHAINED, TABLE -> in.skip();
            case GLOBAL -> {
                return Prefix.of(space.key()).lengthThroughNull(key);
            }
            default -> {}
        }
        return in.position();
    }

    /** Says what a missing range in a space means, or null if it can be built again or is listed entity by entity. */
    private @Nullable String contentOf(Space space) {
        boolean typed = !Catalog.of(editor).entities().isEmpty();
        return switch (space) {
            case RAW -> "Any raw items";
            case SCHEMA -> "The schema, and with it any entities";
            case SEQUENCE -> "Any id sequences, so that the ids of deleted entities may be given again";
            case MIGRATION -> "Any records of migrations, which would then run again";
            case ROW ->
                typed && missing.touches(Space.EXTENT.key().toBytes()) ? "Entities whose ids are not known" : null;
            case LINK ->
                has(type -> type instanceof Link link && link.cardinality() == Link.Cardinality.SET)
                                && missing.touches(Space.INVERSE.key().toBytes())
                        ? "Members of links that are sets"
                        : null;
            case LINK_ORDER ->
                has(type -> type instanceof Link link && link.cardinality() == Link.Cardinality.LIST)
                        ? "Members of links that are lists"
                        : null;
            case LARGE_ATTRIBUTE -> has(LargeObject.class::isInstance) ? "Large objects of entities" : null;
            case GLOBAL -> "Any nodes of globals";
            case BINARY_OBJECT -> "Any binary objects";
            case CHARACTER_OBJECT -> "Any character objects";
            case TEXT, TREE, PACKED, CHAINED, TABLE ->
                "Any structures of the kind " + space.name().toLowerCase(Locale.ROOT);
            case EXTENT, INVERSE, INDEX, INDEX_PROGRESS, LISTENER -> null;
        };
    }

    private boolean has(Predicate<AttributeType> kind) {
        return Catalog.of(editor).entities().stream()
                .flatMap(type -> type.attributes().stream())
                .map(StoredAttribute::type)
                .anyMatch(kind);
    }

    private static boolean isNamed(Space space) {
        return space == Space.RAW || space.tag() >= Space.GLOBAL.tag();
    }

    private String neighbour(String word, Cursor cursor) {
        try (cursor) {
            if (!cursor.next()) {
                return "";
            }
            int unit = unitLength(cursor);
            int tag = cursor.key()[0];
            Item name = Item.fromBytes(Arrays.copyOfRange(
                    cursor.key(), 1, unit == 1 ? cursor.length() : tag == Space.GLOBAL.tag() ? unit - 1 : unit));
            boolean nested = tag == Space.BINARY_OBJECT.tag() || tag == Space.CHARACTER_OBJECT.tag();
            return word
                    + BadValueException.quote(ItemJson.write(
                            nested && name.get(0) instanceof byte[] inner ? Item.fromBytes(inner) : name));
        } catch (IllegalArgumentException noItem) {
            return "";
        }
    }
}
