package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that the commits would have as entities: their extent, their rows and an index of their times. Commits are
 * numbered without gaps and their times rise, so each of the three is in the order of the log.
 */
final class CommitKeys {
    private final StoredType type;
    private final CommitWindow commits;
    private final List<ComputedKeys> parts;

    CommitKeys(StoredType type, CommitWindow commits) {
        this.type = type;
        this.commits = commits;
        long count = commits.last - commits.first + 1;
        this.parts = List.of(
                ComputedKeys.dense(type.extentPrefix(), count, at -> type.extentKey(id(at))),
                ComputedKeys.dense(type.indexes().get(0).prefix(), count, this::indexEntry),
                new ComputedKeys(
                        type.rowPrefix(), count * type.attributes().size(), this::startOfValue, this::value, false));
    }

    /** Returns the part that a key or the start of a range lies in, or null if it lies among the stored keys. */
    @Nullable
    ComputedKeys partAt(byte[] key) {
        for (ComputedKeys part : parts) {
            if (part.covers(key)) {
                return part;
            }
        }
        return null;
    }

    private byte[] id(long position) {
        return type.encodeId(commits.first + position);
    }

    private byte[] indexEntry(long position) {
        StoredIndex index = type.indexes().get(0);
        KeyWriter key = new KeyWriter().raw(index.prefix());
        index.columns().get(0).append(key, commits.get(commits.first + position).time());
        return key.raw(id(position)).toBytes();
    }

    private byte[] startOfValue(long position) {
        return new KeyWriter()
                .raw(type.rowPrefix())
                .raw(id(position / type.attributes().size()))
                .longValue(attributeAt(position).slot())
                .toBytes();
    }

    private byte @Nullable [] value(long position) {
        StoredAttribute attribute = attributeAt(position);
        Commit commit = commits.get(commits.first + position / type.attributes().size());
        Object value = switch (attribute.name()) {
            case LogType.USER -> commit.user().orElse(null);
            case LogType.NOTE -> commit.note().orElse(null);
            default -> commit.time();
        };
        return value == null ? null : Ranges.join(startOfValue(position), attribute.encode(new KeyWriter(), value));
    }

    private StoredAttribute attributeAt(long position) {
        return type.attributes().get((int) (position % type.attributes().size()));
    }
}
