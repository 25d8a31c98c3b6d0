package dev.larchdb.data.repository.support;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.internal.space.Keys;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.history.Revision;
import org.springframework.data.history.RevisionMetadata;
import org.springframework.data.history.RevisionMetadata.RevisionType;
import org.springframework.data.history.RevisionSort;
import org.springframework.data.history.Revisions;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.history.RevisionRepository;
import org.springframework.util.Assert;

/**
 * An entity's revisions, read from the retained log. A revision's number is its commit's, and a deletion carries the
 * entity as it last was.
 */
final class LoggedRevisions<T, ID> implements RevisionRepository<T, ID, Long> {
    private final Class<T> type;
    private final LarchTemplate template;

    private LoggedRevisions(Class<T> type, LarchTemplate template) {
        this.type = type;
        this.template = template;
    }

    static LoggedRevisions<?, ?> of(RepositoryMetadata metadata, LarchTemplate template) {
        Class<?> repository = metadata.getRepositoryInterface();
        if (ResolvableType.forClass(repository).as(RevisionRepository.class).resolveGeneric(2) != Long.class) {
            throw new MappingException(repository.getSimpleName() + " must number its revisions with Long, as commits"
                    + " are. Extend RevisionRepository<"
                    + metadata.getDomainType().getSimpleName() + ", "
                    + metadata.getIdType().getSimpleName() + ", Long>.");
        }
        return new LoggedRevisions<>(metadata.getDomainType(), template);
    }

    @Override
    public Optional<Revision<Long, T>> findLastChangeRevision(ID id) {
        return search(id, search -> search.first(0, Long.MAX_VALUE, true));
    }

    @Override
    public Revisions<Long, T> findRevisions(ID id) {
        return Revisions.of(findRevisions(id, Pageable.unpaged()).getContent());
    }

    @Override
    public Page<Revision<Long, T>> findRevisions(ID id, Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
        return search(id, search -> search.page(pageable));
    }

    @Override
    public Optional<Revision<Long, T>> findRevision(ID id, Long number) {
        Assert.notNull(number, "The revision number must not be null.");
        Optional<Revision<Long, T>> found = search(id, search -> search.first(number, number, false));
        if (found.isEmpty() && number > 0 && number <= history().oldest()) {
            // Too old is not the same as absent: let history say how far back it goes.
            DatabaseAccess.translating(() -> history().commit(number));
        }
        return found;
    }

    private <R> R search(ID id, Function<Search, R> work) {
        Assert.notNull(id, "The id must not be null.");
        EntitySessions sessions = Templates.sessionsOf(template);
        EntityModel<T> model = sessions.model(type);
        Object storedId = model.storedId(id);
        return sessions.access().read(space -> {
            try (EntityHistory past = new EntityHistory(history())) {
                return work.apply(new Search(sessions, model, storedId, Keys.of(space), past));
            }
        });
    }

    private History history() {
        return template.getDatabase().history();
    }

    /** The revisions of one entity, up to the commit that the caller sees. */
    private final class Search {
        private final EntitySessions sessions;
        private final EntityModel<T> model;
        private final Object id;
        private final Keys present;
        private final EntityHistory past;

        Search(EntitySessions sessions, EntityModel<T> model, Object id, Keys present, EntityHistory past) {
            this.sessions = sessions;
            this.model = model;
            this.id = id;
            this.present = present;
            this.past = past;
        }

        Optional<Revision<Long, T>> first(long first, long last, boolean newestFirst) {
            return changes(first, last, newestFirst).findFirst().map(this::revision);
        }

        /** Keeps only the page, and counts the rest. */
        Page<Revision<Long, T>> page(Pageable pageable) {
            boolean newestFirst =
                    RevisionSort.getRevisionDirection(pageable.getSort()).isDescending();
            List<Revision<Long, T>> page = new ArrayList<>();
            long total = 0;
            for (Iterator<Change> all = changes(0, Long.MAX_VALUE, newestFirst).iterator(); all.hasNext(); total++) {
                Change change = all.next();
                if (pageable.isUnpaged() || (total >= pageable.getOffset() && page.size() < pageable.getPageSize())) {
                    page.add(revision(change));
                }
            }
            return new PageImpl<>(page, pageable, total);
        }

        private Stream<Change> changes(long first, long last, boolean newestFirst) {
            StoredType entity = Catalog.of(present).find(model.name());
            if (entity == null) {
                return Stream.empty();
            }
            return past.revisions(entity, id, first, Math.min(last, present.commit()), newestFirst)
                    .map(found -> new Change(
                            found.commit(),
                            RevisionType.valueOf(found.change().kind().name())));
        }

        private Revision<Long, T> revision(Change change) {
            long number = change.commit().number();
            long state = change.type() == RevisionType.DELETE ? number - 1 : number;
            EntityLoader loader = sessions.asOf(state).open(past.at(state)).loader();
            return Revision.of(change, Objects.requireNonNull(loader.entity(model, id)));
        }
    }

    private record Change(Commit commit, RevisionType type) implements RevisionMetadata<Long> {
        @Override
        public Optional<Long> getRevisionNumber() {
            return Optional.of(commit.number());
        }

        @Override
        public Optional<Instant> getRevisionInstant() {
            return Optional.of(commit.time());
        }

        @Override
        public RevisionType getRevisionType() {
            return type;
        }

        @Override
        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
        public <D> D getDelegate() {
            return (D) commit;
        }
    }
}
