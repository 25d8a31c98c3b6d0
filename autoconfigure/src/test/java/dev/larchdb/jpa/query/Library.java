package dev.larchdb.jpa.query;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinTable;
import jakarta.persistence.Lob;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.MapsId;
import jakarta.persistence.NamedAttributeNode;
import jakarta.persistence.NamedEntityGraph;
import jakarta.persistence.NamedQuery;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.QueryHint;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model with one of each thing that a query can meet, and a few entities of each class. */
@SuppressWarnings("EnumOrdinal")
public final class Library {
    static final List<Class<?>> CLASSES = List.of(
            Country.class,
            Author.class,
            Biography.class,
            Book.class,
            Novel.class,
            Manual.class,
            Shelf.class,
            Loan.class,
            Copy.class);

    private Library() {}

    /** Neither in the order of their names nor in the reverse. */
    public enum Status {
        ORDERED,
        AVAILABLE,
        LOST,
        BORROWED
    }

    public enum Binding {
        PAPER,
        CLOTH,
        SPIRAL
    }

    public enum Level {
        EASY,
        HARD,
        FAIR
    }

    public record Pair(Object first, Object second) {}

    public record Summary(String title, Integer pages) {}

    public static class LevelCode implements AttributeConverter<Level, String> {
        @Override
        public String convertToDatabaseColumn(Level level) {
            return level == null ? null : level.name().substring(0, 1).toLowerCase(Locale.ROOT);
        }

        @Override
        public Level convertToEntityAttribute(String code) {
            return code == null ? null : Level.values()["ehf".indexOf(code)];
        }
    }

    public static class YesNo implements AttributeConverter<Boolean, String> {
        @Override
        public String convertToDatabaseColumn(Boolean truth) {
            return truth == null ? null : truth ? "Y" : "N";
        }

        @Override
        public Boolean convertToEntityAttribute(String letter) {
            return letter == null ? null : letter.equals("Y");
        }
    }

    @MappedSuperclass
    public abstract static class Numbered {
        @Id
        Long id;

        public Long getId() {
            return id;
        }

        @Override
        public String toString() {
            return getClass().getSimpleName() + id;
        }
    }

    @Entity(name = "Country")
    public static class Country {
        @Id
        String code;

        String name;

        @Override
        public String toString() {
            return code;
        }
    }

    @Embeddable
    public static class Address {
        String city;
        Integer zip;

        @ManyToOne
        Country country;

        @Override
        public String toString() {
            return city + " " + zip + " " + country;
        }
    }

    @Embeddable
    public static class Review {
        Integer stars;

        @ManyToOne(fetch = FetchType.LAZY)
        Author critic;

        @Override
        public String toString() {
            return stars + " by " + critic;
        }
    }

    @Embeddable
    public record Size(Integer width, Integer height) {}

    @Entity(name = "Biography")
    public static class Biography extends Numbered {
        @Lob
        String story;

        @OneToOne(mappedBy = "biography")
        Author subject;
    }

    @Entity(name = "Author")
    @NamedQuery(name = "Author.called", query = "select a from Author a where a.name = :name")
    @NamedQuery(
            name = "Author.names",
            query = "select a.name from Author a order by a.id",
            resultClass = String.class,
            hints = @QueryHint(name = "jakarta.persistence.query.timeout", value = "60000"))
    @NamedQuery(name = "Author.rename", query = "update Author a set a.name = ?2 where a.id = ?1")
    @NamedEntityGraph(name = "Author.books", attributeNodes = @NamedAttributeNode("books"))
    public static class Author extends Numbered {
        String name;
        LocalDate born;
        Address address;

        @ManyToOne
        Author mentor;

        @OneToOne
        Biography biography;

        @OneToMany(mappedBy = "author")
        Set<Book> books = new HashSet<>();

        public String getName() {
            return name;
        }
    }

    @Entity(name = "Book")
    @NamedQuery(name = "Book.longerThan", query = "select b from Book b where b.pages > :pages order by b.id")
    @NamedQuery(
            name = "Book.locked",
            query = "select b from Book b where b.id = 1",
            lockMode = LockModeType.PESSIMISTIC_WRITE)
    public static class Book extends Numbered {
        @Version
        Integer version;

        @Column(nullable = false, length = 20)
        String title;

        @Column(unique = true)
        String isbn;

        Integer pages;
        int stock;
        Double rating;
        Boolean inPrint;
        Character grade;
        Status status;
        LocalDate published;
        LocalDateTime seen;
        Date added;
        UUID token;
        Size size;

        @Column(precision = 6, scale = 2)
        BigDecimal price;

        @Enumerated(EnumType.STRING)
        Binding binding;

        @Convert(converter = LevelCode.class)
        Level level;

        @Convert(converter = YesNo.class)
        Boolean signed;

        @ManyToOne
        Author author;

        @ElementCollection
        Set<String> tags = new HashSet<>();

        @ElementCollection
        Map<String, Integer> scores = new HashMap<>();

        @ElementCollection
        @OrderColumn
        List<Review> reviews = new ArrayList<>();

        @ManyToMany(mappedBy = "books")
        Set<Shelf> shelves = new HashSet<>();

        public String getTitle() {
            return title;
        }

        public Integer getPages() {
            return pages;
        }

        public Author getAuthor() {
            return author;
        }
    }

    @Entity(name = "Novel")
    public static class Novel extends Book {
        String hero;

        @ManyToOne
        Author translator;
    }

    @Entity(name = "Manual")
    public static class Manual extends Book {
        String topic;
    }

    @Entity(name = "Shelf")
    public static class Shelf extends Numbered {
        String room;

        @ManyToMany
        @OrderColumn
        List<Book> books = new ArrayList<>();

        @ManyToMany
        @JoinTable(name = "Slots")
        @MapKeyColumn(name = "slot")
        Map<String, Book> slots = new HashMap<>();

        @ManyToMany
        @JoinTable(name = "Titles")
        @MapKey(name = "title")
        Map<String, Book> byTitle = new HashMap<>();

        @ElementCollection
        Map<Author, Integer> quotas = new HashMap<>();

        @ManyToMany
        Collection<Author> keepers = new ArrayList<>();
    }

    public record LoanId(Long book, Integer turn) implements Serializable {}

    @Entity(name = "Loan")
    @IdClass(LoanId.class)
    public static class Loan {
        @Id
        @ManyToOne
        Book book;

        @Id
        Integer turn;

        String borrower;

        @Override
        public String toString() {
            return "Loan " + turn + " of " + book;
        }
    }

    @Embeddable
    public record CopyId(Long bookId, Integer place) implements Serializable {}

    @Entity(name = "Copy")
    public static class Copy {
        @EmbeddedId
        CopyId id;

        @MapsId("bookId")
        @ManyToOne
        Book book;

        Integer wear;

        @Override
        public String toString() {
            return id.toString();
        }
    }

    static void fill(EntityManager em) {
        List<Country> countries = Stream.of("fr", "no")
                .map(code -> {
                    Country country = new Country();
                    country.code = code;
                    country.name = code.equals("fr") ? "France" : "Norway";
                    em.persist(country);
                    return country;
                })
                .toList();
        List<Author> authors = new ArrayList<>();
        for (int i = 1; i <= 5; i++) {
            authors.add(author(i, countries, authors, em));
        }
        List<Book> books =
                IntStream.rangeClosed(1, 12).mapToObj(i -> book(i, authors)).toList();
        books.forEach(em::persist);
        for (int i = 1; i <= 3; i++) {
            em.persist(shelf(i, books, authors));
        }
        for (int i = 0; i < 6; i++) {
            Loan loan = new Loan();
            loan.book = books.get(i % 3);
            loan.turn = 1 + i / 3;
            loan.borrower = i % 2 == 0 ? "Kim" : "Lou";
            em.persist(loan);
            Copy copy = new Copy();
            copy.book = books.get(i % 2);
            copy.id = new CopyId(copy.book.id, i / 2);
            copy.wear = i;
            em.persist(copy);
        }
    }

    private static Author author(int i, List<Country> countries, List<Author> earlier, EntityManager em) {
        Author author = new Author();
        author.id = (long) i;
        author.name = Arrays.asList("Ann", "bob", "Cyd", "Ann", null).get(i - 1);
        author.born = i == 3 ? null : LocalDate.of(1950 + 7 * i, i, 10);
        author.mentor = i > 2 ? earlier.get(i % 2) : null;
        if (i != 4) {
            author.address = new Address();
            author.address.city = i % 2 == 0 ? "Oslo" : "Lyon";
            author.address.zip = i * 100;
            author.address.country = i == 5 ? null : countries.get(1 - i % 2);
        }
        if (i < 3) {
            author.biography = new Biography();
            author.biography.id = (long) i;
            author.biography.story = "Born in " + author.born.getYear();
            em.persist(author.biography);
        }
        em.persist(author);
        return author;
    }

    private static Book book(int i, List<Author> authors) {
        Book book = i % 3 == 0 ? new Book() : i % 3 == 1 ? new Novel() : new Manual();
        book.id = (long) i;
        book.title = List.of(
                        "Ash",
                        "birch",
                        "Cedar",
                        "100% Oak",
                        "a_b",
                        " Elm ",
                        "Fir",
                        "ash",
                        "Holly",
                        "Ivy",
                        "Larch",
                        "Yew")
                .get(i - 1);
        book.isbn = i == 12 ? null : "i" + i;
        book.pages = i % 5 == 0 ? null : 100 * (1 + i % 4);
        book.stock = i % 3;
        book.rating = i % 6 == 0 ? null : i / 4.0;
        book.inPrint = i % 7 == 0 ? null : i % 2 == 0;
        book.grade = i % 4 == 0 ? null : (char) ('A' + i % 3);
        book.status = i == 11 ? null : Status.values()[i % 4];
        book.binding = i == 10 ? null : Binding.values()[i % 3];
        book.level = i == 9 ? null : Level.values()[i / 2 % 3];
        book.signed = i == 8 ? null : i % 3 == 0;
        book.price = i == 7 ? null : BigDecimal.valueOf(250L * (1 + i % 5), 2);
        book.published = i == 6 ? null : LocalDate.of(2020 + i % 3, i, 2 * i);
        book.seen = i == 5 ? null : LocalDateTime.of(2024, 1, i, i, 2 * i, i);
        book.added = i == 4 ? null : java.sql.Timestamp.valueOf(LocalDateTime.of(2023, 3, i, 12, 0));
        book.token = new UUID(0, i);
        book.size = i % 4 == 0 ? null : new Size(10 + i % 2, 20);
        book.author = i > 10 ? null : authors.get(i % 4);
        Stream.of("old", "rare", "new").limit(i % 4).forEach(book.tags::add);
        Stream.of("plot", "style").limit(i % 3).forEach(aspect -> book.scores.put(aspect, i % 5 + aspect.length()));
        for (int n = 0; n < i % 3; n++) {
            Review review = new Review();
            review.stars = 1 + (i + n) % 5;
            review.critic = i == 4 ? null : authors.get((i + n) % 5);
            book.reviews.add(review);
        }
        if (book instanceof Novel novel) {
            novel.hero = i < 7 ? "Kai" : "Mo";
            novel.translator = i == 1 ? null : authors.get(i % 5);
        } else if (book instanceof Manual manual) {
            manual.topic = i < 7 ? "trees" : null;
        }
        return book;
    }

    private static Shelf shelf(int i, List<Book> books, List<Author> authors) {
        Shelf shelf = new Shelf();
        shelf.id = (long) i;
        shelf.room = i == 2 ? "attic" : "hall";
        for (int n = 0; n < 2 * (3 - i); n++) {
            Book book = books.get((7 * n + i) % 9);
            shelf.books.add(book);
            shelf.slots.put("s" + n, books.get(n + i));
            shelf.byTitle.put(book.title, book);
            shelf.quotas.put(authors.get(n), n + i);
            shelf.keepers.add(authors.get(4 - n));
        }
        return shelf;
    }
}
