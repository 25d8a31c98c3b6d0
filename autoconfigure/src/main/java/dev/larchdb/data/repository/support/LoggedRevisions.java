package dev.larchdb.data.repository.support;

import dev.larchdb.data.mapping.internal.EntityModel;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.Catalog;
import dev.larchdb.engine.eav.internal.EntityChanges;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import java.time.Instant;
import java.util.List;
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
        return search(id, Long.MAX_VALUE, 0, Stream::findFirst).map(change -> revision(id, change));
    }

    @Override
    public Revisions<Long, T> findRevisions(ID id) {
        return Revisions.of(findRevisions(id, Pageable.unpaged()).getContent());
    }

    @Override
    public Page<Revision<Long, T>> findRevisions(ID id, Pageable pageable) {
        List<Change> changes =
                RevisionSort.getRevisionDirection(pageable.getSort()).isAscending()
                        ? search(id, 0, Long.MAX_VALUE, Stream::toList)
                        : search(id, Long.MAX_VALUE, 0, Stream::toList);
        Stream<Change> page = pageable.isPaged()
                ? changes.stream().skip(pageable.getOffset()).limit(pageable.getPageSize())
                : changes.stream();
        return new PageImpl<>(page.map(change -> revision(id, change)).toList(), pageable, changes.size());
    }

    @Override
    public Optional<Revision<Long, T>> findRevision(ID id, Long number) {
        Assert.notNull(number, "The revision number must not be null.");
        Optional<Change> found = search(id, number, number, Stream::findFirst);
        if (found.isEmpty() && number > 0 && number <= history().oldest()) {
            // Too old is not the same as absent: let history say how far back it goes.
            DatabaseAccess.translating(() -> history().commit(number));
        }
        return found.map(change -> revision(id, change));
    }

    /** Looks at the retained commits between two numbers, in that direction, for those that changed the entity. */
    private <R> R search(ID id, long from, long to, Function<Stream<Change>, R> result) {
        Assert.notNull(id, "The id must not be null.");
        EntityModel<T> model = Templates.entitiesOf(template).model(type);
        Object storedId = model.storedId(id);
        DatabaseAccess access = Templates.entitiesOf(template).access();
        return access.read(space -> {
            Catalog catalog = Catalog.of(Keys.of(space));
            StoredEntity entity = catalog.find(model.name());
            long first = Math.max(Math.min(from, to), history().oldest() + 1);
            long last = Math.min(Math.max(from, to), Keys.of(space).commit());
            if (entity == null || first > last) {
                return result.apply(Stream.empty());
            }
            try (Stream<Commit> commits =
                    from <= to ? history().commits(first, last) : history().commits(last, first)) {
                return result.apply(commits.flatMap(commit -> new EntityChanges(catalog, (KeyChanges) commit.changes())
                        .of(entity, storedId).stream()
                                // An update does not always reveal which class of a hierarchy it was made to.
                                .filter(change -> change.type().isA(entity)
                                        || template.asOf(commit.number()).existsById(type, id))
                                .map(change -> new Change(
                                        commit,
                                        RevisionType.valueOf(change.kind().name())))));
            }
        });
    }

    private Revision<Long, T> revision(ID id, Change change) {
        long number = change.commit().number();
        long state = change.type() == RevisionType.DELETE ? number - 1 : number;
        return Revision.of(change, template.asOf(state).findById(type, id).orElseThrow());
    }

    private History history() {
        return template.getDatabase().history();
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
