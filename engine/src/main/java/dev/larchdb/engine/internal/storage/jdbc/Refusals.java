package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the server does not do at present.
 *
 * <p>That it is away ends with any answer. A statement that it refused stays refused until that same statement passes,
 * since a server with a full disk or without its standby goes on answering others.
 */
final class Refusals {
    private record Refusal(Sql.Request request, StorageException reason) {}

    private final Alarm away = new Alarm("The server cannot be reached.");
    private final Map<String, Refusal> byStatement = new ConcurrentHashMap<>();

    void noteAway(StorageException reason) {
        away.raise(reason);
    }

    void note(Sql.Request request, StorageException reason) {
        byStatement.put(request.statement(), new Refusal(request, reason));
    }

    void notePassed(Sql.Request request) {
        away.clear();
        if (!byStatement.isEmpty()) {
            byStatement.remove(request.statement());
        }
    }

    List<Sql.Request> requests() {
        return byStatement.values().stream().map(Refusal::request).toList();
    }

    @Nullable
    StorageException trouble() {
        StorageException trouble = away.trouble();
        if (trouble != null || byStatement.isEmpty()) {
            return trouble;
        }
        return byStatement.values().stream().map(Refusal::reason).findAny().orElse(null);
    }
}
