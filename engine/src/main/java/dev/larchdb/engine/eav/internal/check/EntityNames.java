package dev.larchdb.engine.eav.internal.check;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.LarchException;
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
        if (prefix[0] == Space.INDEX.tag()) {
            StoredIndex index = indexOf(Catalog.of(keys), prefix);
            return index == null ? "a unique value" : "a value of " + index.owner() + "." + index.paths();
        } else if (prefix[0] != Space.ROW.tag() && prefix[0] != Space.EXTENT.tag()) {
            StoredLink link = linkOf(Catalog.of(keys), prefix);
            return link == null ? "some data" : "a link " + link;
        }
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

    @Override
    public @Nullable LarchException brokenRule(Keys keys, byte[] key, boolean deleted) {
        Catalog catalog = Catalog.of(keys);
        String lost = " Nothing was stored.";
        for (StoredType type : catalog.entities()) {
            if (startsWith(key, type.extentPrefix())) {
                String entity = type.describe(Arrays.copyOfRange(key, type.extentPrefix().length, key.length));
                return deleted
                        ? new BrokenLinkException(
                                type.name(),
                                type.idName(),
                                "This transaction links to " + entity + ", which another has since deleted." + lost)
                        : new DuplicateValueException(
                                type.name(),
                                type.idName(),
                                entity + " exists already: another transaction has since inserted it." + lost);
            }
        }
        StoredIndex index = indexOf(catalog, key);
        if (index != null && index.unique() && !deleted) {
            return new DuplicateValueException(
                    index.owner().name(),
                    index.paths(),
                    index.owner() + "." + index.paths() + " is unique, and another transaction has since given the same"
                            + " value to " + holder(index, key) + "." + lost);
        }
        StoredLink link = linkOf(catalog, key);
        if (link != null && key[0] == Space.INVERSE.tag() && !deleted && link.onDelete() == DeleteRule.REFUSE) {
            return new BrokenLinkException(
                    link.owner().name(),
                    link.attribute().name(),
                    "Another transaction has since linked " + link + " to a " + link.target()
                            + " that this one deletes or links to." + lost);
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
        StoredIndex index = indexOf(catalog, key);
        if (index == null) {
            return null;
        }
        return "This transaction has looked for " + index.owner() + " by " + index.paths()
                + (reads.isEmpty() ? "" : range(index, reads.get(0))) + ", and another has since moved "
                + holder(index, key)
                + " into or out of that range. Lock an entity that both need first (@Lock, or locked() on a query), or "
                + TURN + ".";
    }

    private static @Nullable StoredIndex indexOf(Catalog catalog, byte[] key) {
        return catalog.indexes().stream()
                .filter(index -> startsWith(key, index.prefix()))
                .findFirst()
                .orElse(null);
    }

    private static String holder(StoredIndex index, byte[] key) {
        return index.owner().describe(Arrays.copyOfRange(key, index.idOffset(key, key.length), key.length));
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
        StoredLink link = linkOf(catalog, key);
        if (link == null) {
            return null;
        }
        boolean inverse = startsWith(key, link.inversePrefix());
        StoredType near = inverse ? link.target() : link.owner();
        KeyReader in = new KeyReader(key, link.forwardPrefix().length, key.length);
        String entity = near.describe(near.readId(in, key));
        return "Another transaction has changed the links " + link + (inverse ? " to " : " of ") + entity
                + " since this one read them. Lock " + entity
                + " first in both (@Lock, or locked() on a query), or "
                + TURN + ".";
    }

    private static @Nullable StoredLink linkOf(Catalog catalog, byte[] key) {
        return catalog.entities().stream()
                .flatMap(type -> type.ownLinks().stream())
                .filter(link -> startsWith(key, link.inversePrefix())
                        || startsWith(key, link.forwardPrefix())
                        || startsWith(key, link.orderPrefix()))
                .findFirst()
                .orElse(null);
    }

    private static boolean startsWith(byte[] key, byte[] prefix) {
        return Ranges.holds(prefix, Ranges.afterAllStartingWith(prefix), key, key.length);
    }
}
