package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.LinkProperty;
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
import org.springframework.data.mapping.MappingException;

/**
 * Names the database of a serialized link, so that the link can find a template for it again.
 *
 * @param opening names one opening of the database in one process
 * @param place its directory or tables, if they tell it from the others that were open
 * @param commit the commit, for a link that was loaded from the past
 */
public record DatabaseAddress(
        UUID opening, @Nullable String place, @Nullable Long commit) implements Serializable {
    /** The source of each template that is still in use, numbered in the order of their making. */
    private static final Map<LinkSource, Long> TEMPLATES = new WeakHashMap<>();

    private static final Map<LarchDatabase, UUID> OPENINGS = new WeakHashMap<>();
    private static long made;

    public static synchronized void offer(LinkSource source) {
        TEMPLATES.put(source, made++);
    }

    static DatabaseAddress of(LinkSource source) {
        LarchDatabase database = source.access().database();
        String place = placeOf(database);
        boolean alone = templates().stream()
                .map(each -> each.access().database())
                .noneMatch(other -> isRival(other, database) && isOpen(other));
        var commit = source.access().pastCommit();
        return new DatabaseAddress(
                openingOf(database), alone ? place : null, commit.isPresent() ? commit.getAsLong() : null);
    }

    /** Returns the source of the latest template on this database, and by preference one that knows a class. */
    LinkSource source(Class<?> type) {
        List<LinkSource> found = templates();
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
        LinkSource present =
                found.stream().filter(each -> each.knows(type)).findFirst().orElse(found.get(0));
        present.model(type);
        return commit == null ? present : present.asOf(commit);
    }

    /** Returns a link by the names that a serialized form has for it. */
    static LinkProperty link(LinkSource source, Class<?> type, String property) {
        LinkProperty link = source.model(type).link(property);
        if (link == null) {
            throw new MappingException(type.getSimpleName() + "." + property
                    + " was a link when it was serialized, and is none now. Load the entity again by its id.");
        }
        return link;
    }

    private boolean isAt(LarchDatabase database) {
        return (opening.equals(openingOf(database)) || (place != null && place.equals(placeOf(database))))
                && isOpen(database);
    }

    private boolean isOfOpening(LinkSource source) {
        return opening.equals(openingOf(source.access().database()));
    }

    /** Tables of the same name may be on different servers, as for tenants. A directory is always one database. */
    private static boolean isRival(LarchDatabase one, LarchDatabase other) {
        return one != other
                && one.options().isShared()
                && other.options().isShared()
                && one.options().tablePrefix().equals(other.options().tablePrefix());
    }

    private static synchronized List<LinkSource> templates() {
        List<LinkSource> latestFirst = new ArrayList<>(TEMPLATES.keySet());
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
