package dev.larchdb.data.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;

/** What the Javadoc of Spring Data's interfaces promises. */
class SpringDataContractsTest {
    private static final Sort DOWN = Sort.by("tag").descending();

    @Entity
    record Note(@Id Long id, @Version Long version, String tag) {}

    interface Notes extends LarchRepository<Note, Long> {
        List<Note> findBy(Limit limit);

        Slice<Note> findSliceBy(Sort sort, Limit limit);

        Window<Note> findWindowBy(ScrollPosition position, Sort sort, Limit limit);

        long deleteBy(Limit limit);
    }

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final Notes notes = new LarchRepositoryFactory(new LarchTemplate(database)).getRepository(Notes.class);

    @BeforeEach
    void fill() {
        List.of("a", "b", "c", "d", "e").forEach(tag -> notes.save(new Note(null, null, tag)));
    }

    @Test
    void aPageOrASliceOverridesTheLimit() {
        Page<Note> page = find(query -> query.limit(1).page(PageRequest.of(1, 2)));
        Slice<Note> slice = find(query -> query.limit(1).slice(PageRequest.of(0, 3)));
        Page<Note> unpaged = find(query -> query.limit(1).page(Pageable.unpaged()));

        assertThat(page.map(Note::tag)).containsExactly("c", "d");
        assertThat(page.getTotalElements()).isEqualTo(5);
        assertThat(slice.map(Note::tag)).containsExactly("a", "b", "c");
        assertThat(slice.hasNext()).isTrue();
        assertThat(unpaged).hasSize(1);
    }

    @Test
    void aPageOrASliceTellsTheSortThatItWasMadeWith() {
        Page<Note> page = find(query -> query.sortBy(DOWN).page(PageRequest.of(0, 2)));
        Slice<Note> slice = find(query -> query.sortBy(DOWN).slice(PageRequest.of(0, 2)));
        Page<Note> unpaged = find(query -> query.sortBy(DOWN).page(Pageable.unpaged()));
        Page<Note> overridden = find(query -> query.sortBy(DOWN).page(PageRequest.of(0, 2, Sort.by("id"))));

        assertThat(notes.findAll(page.nextPageable()).map(Note::tag)).containsExactly("c", "b");
        assertThat(slice.nextPageable().getSort()).isEqualTo(DOWN);
        assertThat(unpaged.getSort()).isEqualTo(DOWN);
        assertThat(overridden.map(Note::tag)).containsExactly("a", "b");
    }

    @Test
    void aCountIsOfAllMatchesAndALimitedOneIsTheFirstInOrder() {
        assertThat(this.<Long>find(query -> query.limit(2).count())).isEqualTo(5);
        assertThat(this.<Boolean>find(query -> query.limit(0).exists())).isTrue();
        assertThat(find(query -> query.sortBy(DOWN).limit(1).oneValue()).tag()).isEqualTo("e");
    }

    @Test
    void aLimitParameterMayBeZero() {
        assertThat(notes.findBy(Limit.of(0))).isEmpty();
        assertThat(notes.deleteBy(Limit.of(0))).isZero();
        assertThat(notes.findWindowBy(ScrollPosition.keyset(), DOWN, Limit.of(0)))
                .isEmpty();
        assertThat(notes.findSliceBy(DOWN, Limit.of(0))).isEmpty();
    }

    @Test
    void aSliceOfALimitKnowsWhetherMoreFollows() {
        Slice<Note> two = notes.findSliceBy(DOWN, Limit.of(2));

        assertThat(two.map(Note::tag)).containsExactly("e", "d");
        assertThat(two.hasNext()).isTrue();
        assertThat(two.getSort()).isEqualTo(DOWN);
        assertThat(notes.findSliceBy(DOWN, Limit.of(5)).hasNext()).isFalse();
    }

    @Test
    void aMissingArgumentIsAnIllegalArgument() {
        List<ThrowingCallable> calls = List.of(
                () -> find(query -> query.sortBy(null).all()),
                () -> find(query -> query.limit(-1).count()),
                () -> find(query -> query.as(null).all()),
                () -> find(query -> query.project((Collection<String>) null).all()),
                () -> find(query -> query.scroll(null)),
                () -> find(query -> query.page(null)),
                () -> find(query -> query.slice(null)),
                () -> notes.findBy(Example.of(new Note(null, null, null)), null),
                () -> notes.query().slice(null),
                () -> notes.saveAll(Arrays.asList((Note) null)),
                () -> notes.findAllById(Arrays.asList((Long) null)),
                () -> notes.deleteAllById(Arrays.asList((Long) null)),
                () -> notes.deleteAll(Arrays.asList((Note) null)));

        assertThat(calls)
                .allSatisfy(call -> assertThatIllegalArgumentException().isThrownBy(call));
    }

    @Test
    void anEntityThatItsVersionSaysIsStoredMustStillBe() {
        Note gone = notes.findById(1L).orElseThrow();
        notes.deleteById(1L);
        notes.deleteById(1L);

        assertThatThrownBy(() -> notes.save(gone)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThatThrownBy(() -> notes.delete(gone)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    private <R> R find(Function<FetchableFluentQuery<Note>, R> query) {
        return notes.findBy(Example.of(new Note(null, null, null)), query);
    }
}
