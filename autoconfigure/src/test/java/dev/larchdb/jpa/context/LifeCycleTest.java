package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityExistsException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.Query;
import jakarta.persistence.TransactionRequiredException;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LifeCycleTest extends OnBothProviders {
    @Entity(name = "Author")
    static class Author {
        @Id
        @GeneratedValue
        Long id;

        @Version
        Integer version;

        String name;

        @OneToMany(mappedBy = "author", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderBy("title desc")
        List<Book> books = new ArrayList<>();

        Author() {}

        Author(String name, String... titles) {
            this.name = name;
            Stream.of(titles).forEach(this::write);
        }

        Book write(String title) {
            Book book = new Book();
            book.title = title;
            book.author = this;
            books.add(book);
            return book;
        }

        List<String> titles() {
            return books.stream().map(book -> book.title).toList();
        }
    }

    @Entity(name = "Book")
    static class Book {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        String title;

        @ManyToOne
        Author author;
    }

    @Entity(name = "Note")
    static class Note {
        @Id
        String id;

        String text;

        @ManyToOne
        Author about;

        Note() {}

        Note(String id, String text) {
            this.id = id;
            this.text = text;
        }
    }

    @Test
    void anEntityIsOneObjectWithinAContext() {
        Author ann = store(new Author("Ann", "A"));
        tx(em -> {
            Author found = em.find(Author.class, ann.id);
            assertThat(found).isNotSameAs(ann).isSameAs(em.getReference(Author.class, ann.id));
            assertThat(em.find(Book.class, ann.books.get(0).id)).isSameAs(found.books.get(0));
            assertThat(found.books.get(0).author).isSameAs(found);
            assertThat(em.createQuery("from Author", Author.class).getSingleResult())
                    .isSameAs(found);
            assertThat(em.contains(found)).isTrue();
            assertThat(em.contains(ann)).isFalse();
        });
    }

    @Test
    void aChangeIsStoredWithoutAskingAndRaisesTheVersionOnce() {
        Author ann = store(new Author("Ann"));
        assertThat(ann.version).isZero();
        tx(em -> em.find(Author.class, ann.id).name = "Anna");
        tx(em -> em.find(Author.class, ann.id).name = new String("Anna"));
        assertThat(find(Author.class, ann.id)).extracting("name", "version").containsExactly("Anna", 1);
    }

    @Test
    void aChangeBetweenPersistAndFlushIsAnUpdate() {
        Author ann = new Author("Ann");
        tx(em -> {
            em.persist(ann);
            assertThat(ann.id).isNotNull();
            ann.name = "Anna";
        });
        assertThat(find(Author.class, ann.id)).extracting("name", "version").containsExactly("Anna", 1);
    }

    @Test
    void childrenArePersistedOrderedAndRemovedWithTheirOwner() {
        Author ann = store(new Author("Ann", "A", "C"));
        tx(em -> em.find(Author.class, ann.id).write("B"));
        tx(em -> assertThat(em.find(Author.class, ann.id).titles()).containsExactly("C", "B", "A"));
        tx(em -> em.find(Author.class, ann.id).books.remove(0));
        assertThat(count(Book.class)).isEqualTo(2);
        assertThat(find(Author.class, ann.id).version).isZero();
        tx(em -> em.remove(em.find(Author.class, ann.id)));
        assertThat(count(Book.class)).isZero();
    }

    @Test
    void aQuerySeesWhatHasNotBeenFlushed() {
        Author ann = store(new Author("Ann", "A"));
        tx(em -> {
            Query books = em.createQuery("select b.title from Book b order by b.title");
            Author found = em.find(Author.class, ann.id);
            found.write("B");
            assertThat((List<?>) books.getResultList()).isEqualTo(List.of("A", "B"));
            found.books.removeIf(book -> book.title.equals("A"));
            found.books.get(0).title = "Z";
            assertThat((List<?>) books.getResultList()).isEqualTo(List.of("Z"));
            em.setFlushMode(FlushModeType.COMMIT);
            found.books.get(0).title = "Y";
            assertThat(em.createQuery("select b.title from Book b").getSingleResult())
                    .isEqualTo("Z");
        });
    }

    @Test
    void mergeCopiesADetachedGraphAndLeavesItDetached() {
        Author ann = store(new Author("Ann", "A", "B"));
        ann.name = "Anna";
        ann.books.remove(0);
        Book added = ann.write("C");
        Author merged = call(em -> em.merge(ann));
        assertThat(merged).isNotSameAs(ann);
        assertThat(added.id).isNull();
        assertThat(ann.version).isZero();
        assertThat(merged.version).isOne();
        tx(em -> assertThat(em.find(Author.class, ann.id).titles()).containsExactly("C", "B"));
        assertThatThrownBy(() -> tx(em -> em.merge(ann))).isInstanceOf(OptimisticLockException.class);
    }

    @Test
    void mergeOfANewObjectPersistsACopy() {
        Author ann = new Author("Ann", "A");
        Author merged = call(em -> em.merge(ann));
        assertThat(ann.id).isNull();
        assertThat(merged.books.get(0).author).isSameAs(merged);
        tx(em -> assertThat(em.find(Author.class, merged.id).titles()).containsExactly("A"));
        tx(em -> em.merge(new Note("n", "one")));
        tx(em -> em.merge(new Note("n", "two")));
        assertThat(find(Note.class, "n").text).isEqualTo("two");
    }

    @Test
    void mergeLeavesACollectionThatWasNeverLoaded() {
        Author detached = find(Author.class, store(new Author("Ann", "A")).id);
        detached.name = "Anna";
        tx(em -> em.merge(detached));
        assertThat(count(Book.class)).isOne();
    }

    @Test
    void mergeKeepsAChildThatSomebodyElseHasAddedMeanwhile() {
        Author ann = store(new Author("Ann", "A", "B"));
        tx(em -> em.find(Author.class, ann.id).write("C"));
        ann.books.remove(0);
        tx(em -> em.merge(ann));
        tx(em -> assertThat(em.find(Author.class, ann.id).titles()).containsExactly("C", "B"));
    }

    @Test
    void mergeOfADeletedEntityFails() {
        Author ann = store(new Author("Ann"));
        tx(em -> em.remove(em.find(Author.class, ann.id)));
        assertThatThrownBy(() -> tx(em -> em.merge(ann))).isInstanceOf(OptimisticLockException.class);
    }

    @Test
    void aDetachedEntityCanBeNeitherPersistedNorRemovedNorRefreshed() {
        Author ann = store(new Author("Ann"));
        assertThatThrownBy(() -> tx(em -> em.persist(ann))).isInstanceOf(EntityExistsException.class);
        assertThatThrownBy(() -> tx(em -> em.remove(ann))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> tx(em -> em.refresh(ann))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void anIdCanBeTakenOnlyOnce() {
        store(new Note("n", "one"));
        assertViolates(em -> em.persist(new Note("n", "two")));
        assertThatThrownBy(() -> store(new Note("m", "one"), new Note("m", "two")))
                .isInstanceOf(EntityExistsException.class);
        assertThatThrownBy(() -> store(new Note(null, "none"))).isInstanceOf(PersistenceException.class);
        tx(em -> {
            em.remove(em.find(Note.class, "n"));
            em.persist(new Note("n", "three"));
        });
        assertThat(find(Note.class, "n").text).isEqualTo("three");
    }

    @Test
    void aRemovedEntityIsGoneUntilItIsPersistedAgain() {
        store(new Note("n", "one"));
        tx(em -> {
            Note note = em.find(Note.class, "n");
            em.remove(note);
            assertThat(em.contains(note)).isFalse();
            assertThat(em.find(Note.class, "n")).isNull();
            em.persist(note);
        });
        assertThat(count(Note.class)).isOne();
    }

    @Test
    void aLinkToWhatIsNotStoredFails() {
        Note note = new Note("n", "one");
        note.about = new Author("Ann");
        assertThatThrownBy(() -> store(note)).isInstanceOf(IllegalStateException.class);
        store(note.about, note);
        assertViolates(em -> em.remove(em.find(Author.class, note.about.id)));
        assertThatThrownBy(() -> tx(em -> em.remove(em.find(Note.class, "n").about)))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void refreshAndDetachDropChanges() {
        Author ann = store(new Author("Ann", "A"));
        tx(em -> {
            Author found = em.find(Author.class, ann.id);
            found.name = "Anna";
            found.books.get(0).title = "B";
            em.refresh(found);
            assertThat(found.name).isEqualTo("Ann");
            assertThat(found.titles()).containsExactly("A");
            found.books.get(0).title = "C";
            em.detach(found);
            assertThat(em.contains(found.books.get(0))).isFalse();
        });
        tx(em -> assertThat(em.find(Author.class, ann.id).titles()).containsExactly("A"));
    }

    @Test
    void anExtendedContextWritesInItsNextTransactionAndLosesItsEntitiesInARollback() {
        try (EntityManager em = factory.createEntityManager()) {
            Author ann = new Author("Ann");
            em.persist(ann);
            assertThatThrownBy(em::flush).isInstanceOf(TransactionRequiredException.class);
            em.getTransaction().begin();
            em.getTransaction().commit();
            assertThat(count(Author.class)).isOne();
            assertThat(em.contains(ann)).isTrue();
            em.getTransaction().begin();
            ann.name = "Anna";
            em.flush();
            em.getTransaction().rollback();
            assertThat(em.contains(ann)).isFalse();
            assertThat(em.find(Author.class, ann.id).name).isEqualTo("Ann");
        }
    }

    @Test
    void wrongArgumentsAreRefused() {
        try (EntityManager em = factory.createEntityManager()) {
            assertThatThrownBy(() -> em.find(String.class, 1L)).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> em.find(Author.class, null)).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> em.find(Author.class, List.of())).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> em.persist("text")).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> em.getReference(Author.class, -1L).titles())
                    .isInstanceOf(EntityNotFoundException.class);
            em.close();
            assertThatThrownBy(() -> em.find(Author.class, 1L)).isInstanceOf(IllegalStateException.class);
        }
    }
}
