package dev.larchdb.data.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.query.Criteria;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.repository.PagingAndSortingRepository;
import org.springframework.data.repository.Repository;

class RepositoryTest {
    @Entity
    record Book(@Id Long id, @Version Long version, String title) {}

    interface Books extends LarchRepository<Book, Long> {
        Stream<Book> streamByTitleNot(String title);
    }

    interface PlainBooks extends CrudRepository<Book, Long>, PagingAndSortingRepository<Book, Long> {}

    interface ChosenMethods extends Repository<Book, Long> {
        Book save(Book book);

        Optional<Book> findById(Long id);
    }

    interface MistypedBooks extends CrudRepository<Book, String> {}

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchRepositoryFactory factory = new LarchRepositoryFactory(new LarchTemplate(database));
    private final Books books = factory.getRepository(Books.class);

    @Test
    void savesFindsAndDeletes() {
        List<Book> saved = save("a", "b", "c", "d", "e");
        List<Long> ids = saved.stream().map(Book::id).toList();

        assertThat(books.findAll()).isEqualTo(saved);
        assertThat(books.findById(ids.get(1))).contains(saved.get(1));
        assertThat(books.findAllById(List.of(ids.get(0), -1L))).containsExactly(saved.get(0));

        books.deleteById(ids.get(0));
        books.deleteById(ids.get(0));
        books.delete(saved.get(1));
        books.deleteAllById(List.of(ids.get(2)));
        books.deleteAll(List.of(saved.get(3)));
        assertThat(ids).filteredOn(books::existsById).containsExactly(ids.get(4));

        books.deleteAll();
        assertThat(books.count()).isZero();
    }

    @Test
    void sortsAndPages() {
        save("b", "d", "a", "e", "c");

        Page<Book> page = books.findAll(PageRequest.of(1, 2, Sort.by("title")));

        assertThat(page).extracting(Book::title).containsExactly("c", "d");
        assertThat(page.getTotalElements()).isEqualTo(5);
        assertThat(books.findAll(Sort.by("title").descending()))
                .extracting(Book::title)
                .startsWith("e", "d");
        assertThat(books.findAll(Pageable.unpaged())).hasSize(5);
    }

    @Test
    void queriesByExampleAndByCriteria() {
        save("a", "b", "b");

        assertThat(books.findAll(Example.of(new Book(null, null, "b")))).hasSize(2);
        assertThat(books.query().where(Criteria.where("title").lessThan("b")).count())
                .isOne();
    }

    @Test
    void springDatasOwnInterfacesWork() {
        Book book = factory.getRepository(ChosenMethods.class).save(new Book(null, null, "a"));

        assertThat(factory.getRepository(ChosenMethods.class).findById(book.id()))
                .contains(book);
        assertThat(factory.getRepository(PlainBooks.class).findAll()).containsExactly(book);
        assertThat(factory.getRepository(PlainBooks.class).findAll(Sort.by("title")))
                .containsExactly(book);
    }

    @Test
    void aStaleVersionIsNeitherSavedNorDeleted() {
        Book stale = save("a").get(0);
        books.save(new Book(stale.id(), stale.version(), "b"));

        assertThatThrownBy(() -> books.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThatThrownBy(() -> books.delete(stale)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void aStreamHoldsItsSnapshotUntilItIsClosedOrUsedUp() {
        save("a", "b");

        try (Stream<Book> stream = books.streamByTitleNot("z")) {
            books.deleteAll();
            assertThat(stream.iterator().next().title()).isEqualTo("a");
            assertThat(database.statistics().openSnapshots()).isOne();
        }
        assertThat(database.statistics().openSnapshots()).isZero();

        save("c");
        assertThat(books.streamByTitleNot("z").toList()).hasSize(1);
        assertThat(database.statistics().openSnapshots()).isZero();
    }

    @Test
    void nullArgumentsAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> books.save(null));
        assertThatIllegalArgumentException().isThrownBy(() -> books.findById(null));
        assertThatIllegalArgumentException().isThrownBy(() -> books.deleteAllById(null));
    }

    @Test
    void aRepositoryWithAnotherIdTypeThanItsEntityIsRefused() {
        assertThatThrownBy(() -> factory.getRepository(MistypedBooks.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("MistypedBooks", "String", "Book.id", "Long");
    }

    private List<Book> save(String... titles) {
        return books.saveAll(
                Stream.of(titles).map(title -> new Book(null, null, title)).toList());
    }
}
