package dev.larchdb.jpa.query;

import dev.larchdb.jpa.query.Library.*;
import jakarta.persistence.LockModeType;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.EntityGraph;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.JpaSpecificationExecutor;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.querydsl.QuerydslPredicateExecutor;

/** A repository with each kind of method that Spring Data JPA knows. */
public interface Books
        extends JpaRepository<Book, Long>, JpaSpecificationExecutor<Book>, QuerydslPredicateExecutor<Book> {
    interface Titled {
        String getTitle();

        Integer getPages();
    }

    interface WithAuthor {
        Called getAuthor();
    }

    interface Called {
        String getName();
    }

    interface Loans extends JpaRepository<Loan, LoanId>, JpaSpecificationExecutor<Loan> {
        List<Loan> findByBookIdAndTurnGreaterThan(Long book, int turn);

        boolean existsByBorrower(String borrower);

        long countByBookTitle(String title);
    }

    interface Copies extends JpaRepository<Copy, CopyId>, JpaSpecificationExecutor<Copy> {
        List<Copy> findByIdPlaceOrderByIdBookIdDesc(int place);

        boolean existsByWear(int wear);

        Window<Copy> findFirst2ByOrderByWearDesc(ScrollPosition position);
    }

    List<Book> findByPagesBetweenOrStockLessThan(int least, int most, int stock);

    List<Book> findByPagesGreaterThanEqualAndRatingLessThanEqual(int pages, double rating);

    List<Book> findByPublishedAfterAndSeenBefore(LocalDate published, LocalDateTime seen);

    List<Book> findByAddedAfter(Date added);

    List<Book> findByPages(Integer pages);

    List<Book> findByPagesNot(Integer pages);

    List<Book> findByAuthorIsNullOrSizeIsNull();

    List<Book> findByTitleLikeOrTitleNotLike(String like, String unlike);

    List<Book> findByTitleStartingWithOrTitleEndingWithAllIgnoreCase(String start, String end);

    List<Book> findByTitleContaining(String part);

    List<Book> findByTitleNotContainingIgnoreCase(String part);

    List<Book> findByTitleInIgnoreCase(Collection<String> titles);

    List<Book> findByStatusInAndLevelNotIn(Set<Status> statuses, Level... levels);

    List<Book> findByIdNotIn(List<Long> ids);

    List<Book> findByInPrintTrueAndSignedFalse();

    List<Book> findByTagsIsEmptyOrShelvesIsNotEmpty();

    List<Book> findByTagsContainingAndTagsNotContaining(String tag, String other);

    List<Book> findByShelvesContains(Shelf shelf);

    List<Book> findByTagsIn(List<String> tags);

    List<Book> findDistinctByShelvesRoom(String room);

    List<Book> findByReviewsCriticName(String name);

    List<Book> findByAuthorAddressCountryName(String name);

    List<Book> findByAuthor(Author author);

    List<Book> findByAuthorIdOrAuthorMentorName(Long id, String name);

    List<Book> findBySizeWidth(int width, Sort sort, Limit limit);

    List<Book> findTop3ByOrderByPriceDescIdAsc();

    Optional<Book> findByIsbn(String isbn);

    Book findByStock(int stock);

    Stream<Book> streamByBinding(Binding binding);

    Page<Book> findByStockGreaterThan(int stock, Pageable page);

    Slice<Book> readByStockGreaterThan(int stock, Pageable page);

    Window<Book> findFirst4ByIdGreaterThan(long id, Sort sort, ScrollPosition position);

    <T> List<T> findByLevel(Level level, Class<T> type);

    long countDistinctByTagsIn(List<String> tags);

    boolean existsByTitle(String title);

    long deleteByIdGreaterThan(long id);

    @EntityGraph(attributePaths = {"shelves", "author.books"})
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Book getByTitle(String title);

    List<Book> longerThan(int pages);

    Page<Book> longerThan(int pages, Pageable page);

    @Query("select b from #{#entityName} b where b.title like %:part% and (:status is null or b.status = :status)")
    Page<Book> search(String part, Status status, Pageable page);

    @Query(
            value = "select distinct b from Book b join fetch b.author a join b.tags t where a.name = ?1",
            countQuery = "select count(b) from Book b where b.author.name = ?1 and b.tags is not empty")
    Page<Book> writtenBy(String name, Pageable page);

    @Query("from Book where pages > :#{#sample.pages}")
    Page<Book> longerThanThis(Book sample, Pageable page);

    @Query("select b.title as title, b.pages as pages from Book b")
    Page<Titled> titles(Pageable page);

    @Query("select b.title, b.pages from Book b where b.stock = 0")
    List<Summary> summaries();

    @Query("select b from Book b where b.stock = 1")
    List<Summary> summariesOfEntities();

    @Query("select b.stock as stock, sum(b.price) as worth from Book b group by b.stock")
    Page<Map<String, Object>> worth(Pageable page);

    @Query("select distinct b.stock, b.inPrint from Book b")
    List<Object[]> kinds();

    @Query("select b from Book b left join b.author a")
    List<Book> all(Sort sort);

    @Query("select case when count(b) > 0 then true else false end from Book b where lower(b.title) = lower(?1)")
    boolean has(String title);

    @Modifying(flushAutomatically = true, clearAutomatically = true)
    @Query("update Book b set b.stock = b.stock + :more where b.id in :ids")
    int restock(int more, long... ids);
}
