package dev.larchdb.data.mapping.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessResourceFailureException;

/**
 * Names the database of a serialized link, so that the link can find a template for it again.
 *
 * @param opening names one opening of the database in one process
 * @param place its directory or tables, if they tell it from the others that were open
 * @param commit the commit, for a link that was loaded from the past
 */
record Home(UUID opening, @Nullable String place, @Nullable Long commit) implements Serializable {
    /** The entities of each template that is still in use, numbered in the order of their making. */
    private static final Map<Entities, Long> TEMPLATES = new WeakHashMap<>();

    private static final Map<LarchDatabase, UUID> OPENINGS = new WeakHashMap<>();
    private static long made;

    static synchronized void offer(Entities entities) {
        TEMPLATES.put(entities, made++);
    }

    static Home of(Entities entities) {
        LarchDatabase database = entities.access().database();
        String place = placeOf(database);
        boolean alone = templates().stream()
                .map(each -> each.access().database())
                .noneMatch(other -> isRival(other, database) && isOpen(other));
        var commit = entities.access().pastCommit();
        return new Home(openingOf(database), alone ? place : null, commit.isPresent() ? commit.getAsLong() : null);
    }

    /** Returns the entities of the latest template on this database, and by preference one that knows a class. */
    Entities entities(Class<?> type) {
        List<Entities> found = templates();
        found.removeIf(each -> !isAt(each.access().database()));
        if (found.stream().anyMatch(this::isOfOpening)) {
            found.removeIf(each -> !isOfOpening(each));
        } else if (found.isEmpty()
                || found.stream()
                        .anyMatch(each -> isRival(
                                each.access().database(), found.get(0).access().database()))) {
            throw new DataAccessResourceFailureException(
                    "A deserialized link of " + type.getSimpleName() + " belongs to "
                            + (place == null
                                    ? "a database that is no longer open"
                                    : "the database in " + place + ", and "
                                            + (found.isEmpty()
                                                    ? "no LarchTemplate has that open"
                                                    : "several of that name are open"))
                            + ". Load the entity again by its id.");
        }
        Entities present =
                found.stream().filter(each -> each.knows(type)).findFirst().orElse(found.get(0));
        present.model(type);
        return commit == null ? present : present.through(present.access().asOf(commit));
    }

    private boolean isAt(LarchDatabase database) {
        return (opening.equals(openingOf(database)) || (place != null && place.equals(placeOf(database))))
                && isOpen(database);
    }

    private boolean isOfOpening(Entities entities) {
        return opening.equals(openingOf(entities.access().database()));
    }

    /** Tables of the same name may be on different servers, as for tenants. A directory is always one database. */
    private static boolean isRival(LarchDatabase one, LarchDatabase other) {
        return one != other
                && one.options().isShared()
                && other.options().isShared()
                && one.options().tablePrefix().equals(other.options().tablePrefix());
    }

    private static synchronized List<Entities> templates() {
        List<Entities> latestFirst = new ArrayList<>(TEMPLATES.keySet());
        latestFirst.sort(Comparator.comparing(each -> TEMPLATES.getOrDefault(each, 0L), Comparator.reverseOrder()));
        return latestFirst;
    }

    private static synchronized UUID openingOf(LarchDatabase database) {
        return OPENINGS.computeIfAbsent(database, unused -> UUID.randomUUID());
    }

    private static @Nullable String placeOf(LarchDatabase database) {
        LarchOptions options = database.options();
        return options.isShared()
                ? "the tables " + options.tablePrefix() + "*"
                : options.path()
                        .map(path -> path.toAbsolutePath().normalize().toString())
                        .orElse(null);
    }

    /** Asking for the history reads nothing, but is refused once the database is closed. */
    private static boolean isOpen(LarchDatabase database) {
        try {
            database.history();
            return true;
        } catch (IllegalStateException closed) {
            return false;
        }
    }
}
