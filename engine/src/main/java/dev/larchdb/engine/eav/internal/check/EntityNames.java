package dev.larchdb.engine.eav.internal.check;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.KeyNames;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.Subjects;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Names the entity or the query behind a conflict or a lock, and the remedy that fits. */
public final class EntityNames implements KeyNames {
    private static final String TURN =
            "have the transaction take a turn (the label larch:queued, or TransactionOptions.queued)";

    @Override
    public String entity(Keys keys, byte[] prefix) {
        KeyReader in = new KeyReader(prefix, 1, prefix.length);
        try {
            StoredType type = Catalog.of(keys).entity(in.longValue());
            return type.describe(type.readId(in, prefix));
        } catch (SchemaException unknownHere) {
            return "an entity";
        }
    }

    @Override
    public @Nullable String explainConflict(Keys keys, byte[] key, Function<byte[], List<Read>> reads) {
        KeyReader in = new KeyReader(key, 1, key.length);
        try {
            if (key[0] == Space.ROW.tag() || key[0] == Space.EXTENT.tag() || key[0] == Space.LARGE_ATTRIBUTE.tag()) {
                StoredType type = Catalog.of(keys).entity(in.longValue());
                return ofEntity(type, type.readId(in, key), reads);
            } else if (key[0] == Space.INDEX.tag()) {
                return ofIndex(Catalog.of(keys), key, reads.apply(key));
            } else if (Subjects.familyLength(key, key.length) > 0) {
                return ofLink(Catalog.of(keys), key);
            }
        } catch (SchemaException unknownHere) {
            // The key is of a type that came after this transaction began.
        }
        return null;
    }

    private static String ofEntity(StoredType type, byte[] id, Function<byte[], List<Read>> reads) {
        String entity = type.describe(id);
        for (StoredType each : type.catalog().entities()) {
            if (each.isA(type.root())
                    && (spans(each.extentPrefix(), id, reads) || spans(each.rowPrefix(), id, reads))) {
                return "This transaction has counted or searched through the entities of " + each
                        + ", and another has since"
                        + " added, changed or deleted " + entity
                        + ". Add an index for the query, so that it reads less, or "
                        + TURN + ".";
            }
        }
        return "Another transaction has changed " + entity + " since this one read it. Lock it where you first read it"
                + " (@Lock, or locked() on a query), or change it with an update statement.";
    }

    /** Tells whether a range was read that holds an entity's place among the ids, and those of others. */
    private static boolean spans(byte[] family, byte[] id, Function<byte[], List<Read>> reads) {
        byte[] own = Ranges.join(family, id);
        return reads.apply(own).stream()
                .anyMatch(read -> Arrays.compareUnsigned(read.from(), own) < 0
                        || Arrays.compareUnsigned(read.to(), Ranges.end(own)) > 0);
    }

    private static @Nullable String ofIndex(Catalog catalog, byte[] key, List<Read> reads) {
        for (StoredIndex index : catalog.indexes()) {
            if (startsWith(key, index.prefix())) {
                String entity =
                        index.owner().describe(Arrays.copyOfRange(key, index.idOffset(key, key.length), key.length));
                return "This transaction has looked for " + index.owner() + " by " + index.paths()
                        + (reads.isEmpty() ? "" : range(index, reads.get(0))) + ", and another has since moved "
                        + entity
                        + " into or out of that range. Lock an entity that both need first (@Lock, or locked() on a query), or "
                        + TURN + ".";
            }
        }
        return null;
    }

    private static String range(StoredIndex index, Read read) {
        String from = bound(index, read.from());
        String to = bound(index, read.to());
        if (!from.isEmpty() && from.equals(to)) {
            return " at " + from;
        }
        return (from.isEmpty() ? "" : " from " + from) + (to.isEmpty() ? "" : " to " + to);
    }

    /** Shows the values in a bound as the index has them, as far as they are whole. */
    private static String bound(StoredIndex index, byte[] key) {
        StringJoiner values = new StringJoiner(", ");
        if (startsWith(key, index.prefix())) {
            KeyReader in = new KeyReader(key, index.prefix().length, key.length);
            try {
                for (int i = 0; i < index.columns().size() && in.hasMore(); i++) {
                    values.add(Display.value(in.value()));
                }
            } catch (IllegalArgumentException cut) {
                // The bound ends within a value, or with a byte that is above all values.
            }
        }
        return values.toString();
    }

    private static @Nullable String ofLink(Catalog catalog, byte[] key) {
        for (StoredType type : catalog.entities()) {
            for (StoredLink link : type.ownLinks()) {
                boolean inverse = startsWith(key, link.inversePrefix());
                if (inverse || startsWith(key, link.forwardPrefix()) || startsWith(key, link.orderPrefix())) {
                    StoredType near = inverse ? link.target() : link.owner();
                    KeyReader in = new KeyReader(key, link.forwardPrefix().length, key.length);
                    String entity = near.describe(near.readId(in, key));
                    return "Another transaction has changed the links " + link + (inverse ? " to " : " of ") + entity
                            + " since this one read them. Lock " + entity
                            + " first in both (@Lock, or locked() on a query), or "
                            + TURN + ".";
                }
            }
        }
        return null;
    }

    private static boolean startsWith(byte[] key, byte[] prefix) {
        return Ranges.holds(prefix, Ranges.afterAllStartingWith(prefix), key, key.length);
    }
}
