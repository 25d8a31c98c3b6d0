package dev.larchdb.engine.eav.internal.check;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LayerCheck;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.time.DateTimeException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Checks that runs, extents, links, inverse items and indexes agree with each other and with the schema. */
public final class EntityCheck implements LayerCheck {
    @Override
    public void check(Keys keys, Consumer<String> problems) {
        attempt("The schema", problems, () -> {
            Catalog catalog = Catalog.of(keys);
            for (StoredType type : catalog.entities()) {
                if (type.parent() == null) {
                    attempt("The values of " + type, problems, () -> checkRows(keys, type, problems));
                    attempt("The large objects of " + type, problems, () -> checkLargeObjects(keys, type, problems));
                }
                attempt("The extent of " + type, problems, () -> checkExtent(keys, type, problems));
                for (StoredLink link : type.ownLinks()) {
                    attempt("The link " + link, problems, new LinkCheck(keys, link, problems)::run);
                }
                for (StoredIndex index : type.ownIndexes()) {
                    attempt("The " + index, problems, new IndexCheck(keys, index, problems)::run);
                }
            }
            checkForStrays(keys, catalog, problems);
        });
    }

    private static void checkRows(Keys keys, StoredType root, Consumer<String> problems) {
        int start = root.rowPrefix().length;
        try (Cursor cursor = Ranges.under(keys, root.rowPrefix())) {
            boolean more = cursor.next();
            while (more) {
                byte[] id = root.readId(new KeyReader(cursor.key(), start, cursor.length()), cursor.key());
                attempt(root.describe(id), problems, () -> checkRow(keys, root, id, problems));
                more = cursor.seek(Ranges.end(Ranges.join(root.rowPrefix(), id)));
            }
        }
    }

    private static void checkRow(Keys keys, StoredType root, byte[] id, Consumer<String> problems) {
        EncodedRow row = EncodedRow.read(keys, root, id);
        if (row == null) {
            return;
        }
        String name = row.type().describe(id);
        for (StoredType each = row.type(); each != null; each = each.parent()) {
            if (!keys.contains(each.extentKey(id))) {
                problems.accept(name + " is missing from the extent of " + each + ".");
            }
        }
        for (int slot = StoredType.TYPE_SLOT + 1; slot < root.slots(); slot++) {
            StoredAttribute attribute = root.inSlot(slot);
            if (attribute != null && attribute.inRow() && row.type().isA(attribute.owner())) {
                row.value(attribute);
            } else if (row.get(slot) != null) {
                problems.accept(name + " has a value in slot " + slot + ", where its type has none.");
            }
        }
        if (row.keyCount() != Ranges.count(keys, Ranges.join(root.rowPrefix(), id))) {
            problems.accept(name + " has more than one value for an attribute, or lacks part of one.");
        }
    }

    private static void checkExtent(Keys keys, StoredType type, Consumer<String> problems) {
        try (Cursor ids = Ranges.under(keys, type.extentPrefix())) {
            while (ids.next()) {
                byte[] id = Ranges.rest(ids, type.extentPrefix().length);
                EncodedRow row = EncodedRow.read(keys, type, id);
                if (row == null || !row.type().isA(type)) {
                    problems.accept(type.describe(id) + " is in the extent of its type, but does not exist.");
                }
            }
        }
    }

    private static void checkLargeObjects(Keys keys, StoredType root, Consumer<String> problems) {
        byte[] prefix = root.rootKey(Space.LARGE_ATTRIBUTE).toBytes();
        try (Cursor cursor = Ranges.under(keys, prefix)) {
            boolean more = cursor.next();
            while (more) {
                byte[] id = root.readId(new KeyReader(cursor.key(), prefix.length, cursor.length()), cursor.key());
                if (!keys.contains(root.extentKey(id))) {
                    problems.accept(root.describe(id) + " has a large object, but does not exist.");
                }
                more = cursor.seek(Ranges.end(Ranges.join(prefix, id)));
            }
        }
    }

    private static void checkForStrays(Keys keys, Catalog catalog, Consumer<String> problems) {
        List<StoredType> roots = catalog.entities().stream()
                .filter(type -> type.parent() == null)
                .toList();
        List<StoredLink> links = catalog.entities().stream()
                .flatMap(type -> type.ownLinks().stream())
                .toList();
        Map<Space, Long> known = new EnumMap<>(Space.class);
        known.put(Space.ROW, count(keys, roots, StoredType::rowPrefix));
        known.put(Space.EXTENT, count(keys, catalog.entities(), StoredType::extentPrefix));
        known.put(Space.LINK, count(keys, links, StoredLink::forwardPrefix));
        known.put(Space.INVERSE, count(keys, links, StoredLink::inversePrefix));
        known.put(Space.LINK_ORDER, count(keys, links, StoredLink::orderPrefix));
        known.put(Space.INDEX, count(keys, catalog.indexes(), StoredIndex::prefix));
        known.put(
                Space.LARGE_ATTRIBUTE,
                count(keys, roots, root -> root.rootKey(Space.LARGE_ATTRIBUTE).toBytes()));
        known.forEach((space, count) -> {
            long strays = Ranges.count(keys, space.key().toBytes()) - count;
            if (strays != 0) {
                problems.accept(strays + " keys in the space " + space + " belong to nothing in the schema.");
            }
        });
    }

    private static <T> long count(Keys keys, List<T> parts, Function<T, byte[]> prefix) {
        return parts.stream()
                .mapToLong(part -> Ranges.count(keys, prefix.apply(part)))
                .sum();
    }

    /** Reports keys that make no sense as a problem, so that the other checks still run. */
    private static void attempt(String what, Consumer<String> problems, Runnable check) {
        try {
            check.run();
        } catch (IllegalArgumentException
                | IndexOutOfBoundsException
                | ArithmeticException
                | DateTimeException
                | SchemaException e) {
            problems.accept(what + " cannot be read: " + e.getMessage());
        }
    }
}
