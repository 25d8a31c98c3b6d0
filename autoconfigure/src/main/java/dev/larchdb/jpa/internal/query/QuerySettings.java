package dev.larchdb.jpa.internal.query;

import dev.larchdb.engine.jpql.internal.execute.Range;
import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.Timeout;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that a program may set on a query, apart from its arguments. A named query keeps these. */
final class QuerySettings {
    private final Map<String, Object> hints = new LinkedHashMap<>(0);
    int first;
    int most = Integer.MAX_VALUE;

    @Nullable
    FlushModeType flushMode;

    LockModeType lockMode = LockModeType.NONE;
    CacheRetrieveMode cacheRetrieveMode = CacheRetrieveMode.USE;
    CacheStoreMode cacheStoreMode = CacheStoreMode.USE;

    /** In milliseconds. */
    @Nullable
    Integer timeout;

    @Nullable
    Duration lockTimeout;

    /** An entity graph, or the name of one. */
    @Nullable
    Object graph;

    /** Whether changes to the entities that the query loads are never written. */
    boolean readOnly;

    QuerySettings copy() {
        QuerySettings copy = new QuerySettings();
        copy.hints.putAll(hints);
        copy.first = first;
        copy.most = most;
        copy.flushMode = flushMode;
        copy.lockMode = lockMode;
        copy.cacheRetrieveMode = cacheRetrieveMode;
        copy.cacheStoreMode = cacheStoreMode;
        copy.timeout = timeout;
        copy.lockTimeout = lockTimeout;
        copy.graph = graph;
        copy.readOnly = readOnly;
        return copy;
    }

    Map<String, Object> hints() {
        return new LinkedHashMap<>(hints);
    }

    Range range() {
        return first == 0 && most == Integer.MAX_VALUE
                ? Range.ALL
                : new Range(first, most == Integer.MAX_VALUE ? Range.ALL.limit() : most);
    }

    /** Takes a hint. As the standard asks, one that is not known has no effect. */
    void hint(String name, Object value) {
        switch (name.replace("javax.", "jakarta.")) {
            case "jakarta.persistence.query.timeout" -> timeout = whole(name, value);
            case "org.hibernate.timeout" -> timeout = Math.multiplyExact(whole(name, value), 1000);
            case "jakarta.persistence.lock.timeout" ->
                lockTimeout = whole(name, value) < 0 ? null : Duration.ofMillis(whole(name, value));
            case "jakarta.persistence.fetchgraph", "jakarta.persistence.loadgraph" -> graph = value;
            case "jakarta.persistence.cache.retrieveMode" -> cacheRetrieveMode = CacheRetrieveMode.valueOf(word(value));
            case "jakarta.persistence.cache.storeMode" -> cacheStoreMode = CacheStoreMode.valueOf(word(value));
            case "org.hibernate.readOnly" -> readOnly = word(value).equals("TRUE");
            case "org.hibernate.flushMode" ->
                flushMode = List.of("AUTO", "ALWAYS").contains(word(value)) ? FlushModeType.AUTO : FlushModeType.COMMIT;
            default -> {}
        }
        hints.put(name, value);
    }

    private static String word(Object value) {
        return String.valueOf(value).toUpperCase(Locale.ROOT);
    }

    private static int whole(String hint, Object value) {
        if (value instanceof Timeout given) {
            return given.milliseconds();
        }
        try {
            return value instanceof Number number
                    ? number.intValue()
                    : Integer.parseInt(String.valueOf(value).strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "The hint " + hint + " takes a whole number, and \"" + value + "\" is none.", e);
        }
    }
}
