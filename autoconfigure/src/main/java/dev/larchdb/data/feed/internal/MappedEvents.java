package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.EntityChange;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityDelta;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.change.Transition;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The events of one entity class. Its objects are loaded as those of {@code asOf} are, so renames are followed back. */
final class MappedEvents<T> implements EventSource<T> {

    private final EntitySessions sessions;
    private final @Nullable ForeignEntities foreign;
    private final EntityModel<T> model;
    private final LarchDatabase database;
    private @Nullable StoredType stored;
    private long storedAsOf = -1;

    /** One side of a commit. */
    private record State(EntitySessions sessions, Snapshot snapshot) {
        EntitySession open() {
            return sessions.open(snapshot);
        }
    }

    /** The class is the template's own, unless there are foreign entities that it is one of. */
    MappedEvents(EntitySessions sessions, @Nullable ForeignEntities foreign, Class<T> type) {
        this.foreign = foreign;
        this.sessions = sessions;
        this.model = sessions.model(type);
        this.database = sessions.access().database();
    }

    @Override
    public boolean concerns(Commit commit) {
        StoredType type = storedType(commit);
        return type != null
                && new TouchedEntities(type.catalog(), type.catalog(), (KeyChanges) commit.changes(), true)
                        .of(type.root())
                        .findAny()
                        .isPresent();
    }

    @Override
    public void forEach(Commit commit, Consumer<EntityChangeEvent<T>> action) {
        StoredType type = Objects.requireNonNull(storedType(commit));
        try (Transition transition = Transition.of(database.history(), commit)) {
            State before = new State(sessions.asOf(commit.number() - 1), transition.before());
            State after = new State(sessions.asOf(commit.number()), transition.after());
            transition.entities().of(type).forEachOrdered(delta -> {
                Optional<T> was = load(before, delta.before(), type);
                Optional<T> became = load(after, delta.after(), type);
                Object entity = became.or(() -> was).orElseThrow();
                Binding binding = (became.isPresent() ? after : before).open().binding(modelOf(entity));
                action.accept(event(commit, delta, was, became, binding));
            });
        }
    }

    /** Returns the type in a schema that is no older than the commit. Its number is the same in all. */
    private @Nullable StoredType storedType(Commit commit) {
        if (commit.number() > storedAsOf) {
            try (Snapshot latest = database.snapshot()) {
                stored = Catalog.of(Keys.of(latest)).find(model.name());
                storedAsOf = latest.commitNumber();
            }
        }
        return stored;
    }

    /** An entity that a commit has replaced by one of another type is there on one side only. */
    private Optional<T> load(State state, @Nullable Row row, StoredType type) {
        if (row == null || !row.type().isA(type)) {
            return Optional.empty();
        }
        return Optional.of(
                foreign == null
                        ? state.open().loader().entity(model, row)
                        : model.type().cast(foreign.load(state.sessions(), Keys.of(state.snapshot()), model, row)));
    }

    private EntityModel<?> modelOf(Object entity) {
        return sessions.knows(entity.getClass()) ? sessions.schema().modelAsItIs(entity.getClass()) : model;
    }

    private EntityChangeEvent<T> event(
            Commit commit, EntityDelta delta, Optional<T> was, Optional<T> became, Binding binding) {
        return new LoggedEvent<>(
                commit,
                was.isEmpty()
                        ? EntityChange.Kind.INSERT
                        : became.isEmpty() ? EntityChange.Kind.DELETE : EntityChange.Kind.UPDATE,
                binding.model.type().getSimpleName(),
                model.javaId(binding.currentId(delta.row().id())),
                was,
                became,
                changed(delta, binding),
                (name, added) -> members(delta, binding, name, added));
    }

    private static Set<String> changed(EntityDelta delta, Binding binding) {
        Set<String> names = new LinkedHashSet<>();
        for (Accessor accessor : binding.model.shape.accessors()) {
            StoredAttribute attribute = binding.attribute(accessor);
            LinkProperty link = binding.model.link(accessor.name());
            if (attribute != null
                    && delta.changed()
                            .contains(
                                    link != null && link.inverse
                                            ? attribute.asLink().definition().inverse()
                                            : attribute.name())) {
                names.add(accessor.name());
            }
        }
        return Collections.unmodifiableSet(names);
    }

    private static Stream<Object> members(EntityDelta delta, Binding binding, String name, boolean added) {
        LinkProperty link = binding.model.link(name);
        if (link == null) {
            throw new IllegalArgumentException(
                    binding.model.type().getSimpleName() + " has no link or inverse \"" + name + "\". It has "
                            + binding.model.links.stream()
                                    .map(each -> each.accessor.name())
                                    .toList() + ".");
        }
        LinkEnd end = binding.end(link);
        return end == null
                ? Stream.empty()
                : delta.members(end, added)
                        .map(id -> link.target().javaId(link.target().id.current(id)));
    }
}
