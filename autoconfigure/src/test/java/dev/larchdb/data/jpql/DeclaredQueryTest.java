package dev.larchdb.data.jpql;

import static dev.larchdb.data.jpql.Hardware.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.larchdb.data.jpql.Hardware.Kit;
import dev.larchdb.data.jpql.Hardware.Maker;
import dev.larchdb.data.jpql.Hardware.Product;
import dev.larchdb.data.jpql.Hardware.Size;
import dev.larchdb.data.jpql.Hardware.Status;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.query.Param;
import org.springframework.data.util.Streamable;

class DeclaredQueryTest {
    interface Products extends LarchRepository<Product, Long> {
        @Query("select p from Product p where p.maker.name = :maker and p.price < :most")
        List<Product> cheapBy(String maker, BigDecimal most);

        @Modifying
        @Query("update Product p set p.stock = p.stock - 1 where p.id = :id and p.stock > 0")
        int sellOne(long id);

        @Query("select p from Product p where (:status is null or p.status = :status) and p.name like %:text%")
        Page<Product> search(@Nullable Status status, String text, Pageable page);
    }

    interface Arguments extends LarchRepository<Product, Long> {
        @Query("from #{#entityName} p where p.price between ?2 and ?1")
        List<Product> between(int most, Sort sort, int least);

        @Query("from Product where name in :names or id in (:ids) or maker in :makers")
        List<Product> among(@Param("names") Set<String> wanted, long[] ids, List<Ref<Maker>> makers);

        @Query(
                "from Product p where p.name like ?1% or p.name LIKE(%?1) or p.name = 'like %:x% ?#{y}' or p.stock %?2 = 1")
        List<Product> atEitherEnd(String text, int divisor);

        @Query("from Product p where p.size.width = :#{#size.width()} and p.name in ?#{ {[1], 'a}'} }")
        List<Product> sized(Size size, String name);

        @Query("from Product p where p.name like %?#{escape([0])}% escape ?#{escapeCharacter()}")
        List<Product> containing(String text);

        @Query("from Product p where :maker is null or p.maker = :maker")
        List<Product> of(Optional<Maker> maker);

        @Query(
                "from Product p where (coalesce(:ids, null) is null or p.id in :ids) and (:all = true or p.status in :states)"
                        + " and (cast(:name as String) is null or lower(p.name) like lower(concat('%', :name, '%'))) limit :most")
        List<Product> filtered(
                @Nullable Collection<Long> ids, boolean all, @Nullable String name, int most, Status... states);

        @Query("from Product p where type(p) = :type")
        List<Kit> exactly(@Param("type") Class<? extends Product> type);

        @Override
        @Query("from Product p where p.status <> RETIRED")
        List<Product> findAll();
    }

    interface Forms extends LarchRepository<Product, Long> {
        String DEAR = "select p from Product p where p.price >= ?1";

        @Query(DEAR)
        Optional<Product> optional(int price);

        @Query(DEAR)
        CompletableFuture<List<Product>> future(int price);

        @Query(DEAR)
        Set<Product> set(int price);

        @Query(DEAR)
        Product[] array(int price);

        @Query(DEAR)
        Streamable<Product> streamable(int price);

        @Query(DEAR)
        Stream<Product> stream(int price, Sort sort, Limit limit);

        @Query(DEAR)
        Slice<Product> slice(int price, Pageable page);

        @Query(DEAR)
        Window<Product> window(int price, ScrollPosition position, Limit limit, Sort sort);

        @Query(value = DEAR, countQuery = "select count(p) * 10 from Product p where p.price >= ?1")
        Page<Product> counted(int price, Pageable page);

        @Query(
                value = "select m.name, count(p) as products from Product p join p.maker m group by m.name",
                countQuery = "select count(p) from Product p join p.maker m where m.name = 'Acme' group by m.name")
        Page<Object[]> groups(Pageable page);

        @Query("select m from Maker m join m.products p")
        Slice<Maker> repeating(Pageable page);

        @Query("select m from Maker m join m.products p")
        Page<Maker> repeatingPage(Pageable page);

        @Query("select m from Maker m join m.products p where m.name <= ?1")
        Maker oneRepeated(String name);

        @Query("select p.name from Product p where p.stock > 5 union select m.name from Maker m")
        List<String> combined(Sort sort, Limit limit);

        @Query("select m.name from Product p join p.maker m")
        List<String> makers(Sort sort);
    }

    record Stock(String maker, long pieces) {}

    record Line(String name, Money money, Ref<Maker> maker) {
        record Money(double amount) {}
    }

    record Named(String name, String makerName) {}

    interface Offer {
        String getName();

        Optional<Long> getPieces();

        MakerName getMaker();

        interface MakerName {
            String getName();
        }
    }

    interface Label {
        @Value("#{target.maker + ': ' + target.pieces}")
        String getText();
    }

    static final class Overloaded {
        final String chosen;

        Overloaded(short number) {
            chosen = "short " + number;
        }

        @SuppressWarnings("UnusedMethod")
        private Overloaded(long number) {
            chosen = "long " + number;
        }

        Overloaded(double number) {
            chosen = "double " + number;
        }
    }

    interface Shapes extends LarchRepository<Product, Long> {
        @Query("select m.name as maker, sum(p.stock) as pieces from Product p join p.maker m group by m.name")
        List<Stock> stockByMaker(Sort sort);

        @Query("select sum(p.stock) as pieces, m.name as maker from Product p join p.maker m group by m.name")
        <T> List<T> stockAs(Class<T> type);

        @Query("select m.name, p.stock from Product p left join p.maker m where p.name = ?1")
        Stock byPosition(String name);

        @Query(
                "select new Line(p.name, new dev.larchdb.data.jpql.DeclaredQueryTest.Line.Money(p.price), p.maker) from Product p where p = ?1")
        Line line(Product product);

        @Query("select new Overloaded(p.stock) from Product p where p.name = 'nut'")
        Overloaded overloaded();

        @Query("select p.name, p.stock as pieces, m as maker from Product p left join p.maker m where p.price <= 1")
        List<Offer> offers();

        @Query("select p from Product p where p.price <= 1")
        List<Named> projected();

        @Query("select min(p.name), max(p.stock) from Product p")
        Object[] extremes();

        @Query("select p.name from Product p where p.stock = 0")
        List<Object[]> wrapped();

        @Query("select count(p) from Product p")
        int howMany();

        @Query("select count(p) > 0 from Product p where p.name = ?1")
        boolean has(String name);

        @Query("select sum(p.stock) from Product p where p.name = ?1")
        long stockOf(String name);

        @Query("select entry(b) from Product p join p.boxes b")
        List<Map.Entry<String, Size>> boxes();

        @Query("select new map(p.name as name, p.stock) from Product p where p.stock = 0")
        List<Map<String, Object>> maps();

        @Modifying
        @Query("delete from Product p where p.maker is null")
        void dropOrphans();
    }

    @NoRepositoryBean
    interface Base<T, I> extends LarchRepository<T, I> {
        @Query("from #{#entityName} e where e.id > :id")
        List<T> after(I id, Sort sort);
    }

    record Wide(long width) {}

    interface Makers extends Base<Maker, Long> {
        @Query("select distinct p.maker from Product p")
        List<Ref<Maker>> busy();

        @Query("select distinct p from Product p left join p.tags t")
        Page<Product> products(Pageable page);

        @Query("select p.size from Product p where p.size is not null")
        Wide width();
    }

    private final Hardware shop = new Hardware();
    private final LarchRepositoryFactory factory = new LarchRepositoryFactory(shop.template);

    @AfterEach
    void close() {
        shop.close();
    }

    @Test
    void namedParametersAreThoseOfTheMethod() {
        Products products = factory.getRepository(Products.class);

        assertThat(names(products.cheapBy("Acme", new BigDecimal(100)))).containsExactly("anvil");
        assertThat(names(products.search(null, "o", Pageable.unpaged()))).containsExactly("Rocket", "stone", "tools");
        Page<Product> first = products.search(
                Status.ON_SALE, "o", PageRequest.of(0, 1, Sort.by("price").descending()));
        assertThat(names(first)).containsExactly("tools");
        assertThat(first.getTotalElements()).isEqualTo(2);
        assertThat(products.search(null, "' or 1 = 1 or '", Pageable.unpaged())).isEmpty();
    }

    @Test
    void argumentsMayBePositionalManyOrOptional() {
        Arguments products = factory.getRepository(Arguments.class);

        assertThat(names(products.between(90, Sort.by("price"), 30))).containsExactly("tools", "anvil");
        assertThat(names(products.among(Set.of("stone"), new long[] {shop.anvil.id}, List.of(Ref.of(shop.bolt)))))
                .containsExactly("anvil", "nut", "stone", "tools");
        assertThat(products.among(Set.of(), new long[0], List.of())).isEmpty();
        assertThat(names(products.of(Optional.of(shop.acme)))).containsExactly("anvil", "Rocket");
        assertThat(products.of(Optional.empty())).hasSize(5);
        assertThat(names(products.filtered(null, true, null, 2))).containsExactly("anvil", "Rocket");
        assertThat(names(products.filtered(List.of(shop.rocket.id, shop.tools.id), false, "O", 9, Status.ON_SALE)))
                .containsExactly("tools");
        assertThat(names(products.exactly(Kit.class))).containsExactly("tools");
        assertThatThrownBy(() -> products.exactly(Product.class)).hasMessageContaining("cannot be given as Kit");
        assertThat(products.findAll()).hasSize(4);
    }

    @Test
    void wildcardsAndExpressionsCountOnlyOutsideQuotes() {
        Arguments products = factory.getRepository(Arguments.class);
        shop.add(new Product(), "like %:x% ?#{y}", "1", 0, null);

        assertThat(names(products.atEitherEnd("t", 1))).containsExactly("Rocket", "nut", "tools", "like %:x% ?#{y}");
        assertThat(names(products.atEitherEnd("?", 3))).containsExactly("tools", "like %:x% ?#{y}");
        assertThat(names(products.sized(new Size(3, 9), "anvil"))).containsExactly("anvil");
        assertThat(names(products.containing("%"))).containsExactly("like %:x% ?#{y}");
        assertThatThrownBy(() -> products.sized(null, "anvil"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("#size.width()");
    }

    @Test
    void returnsWhatADerivedMethodCan() {
        Forms products = factory.getRepository(Forms.class);

        assertThat(products.optional(100)).map(String::valueOf).contains("Rocket");
        assertThat(products.optional(1000)).isEmpty();
        assertThatThrownBy(() -> products.optional(1)).isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThat(List.of(
                        products.future(90).join(),
                        products.set(90),
                        List.of(products.array(90)),
                        products.streamable(90)))
                .allSatisfy(found -> assertThat(names(found)).containsExactly("anvil", "Rocket"));
        assertThat(products.slice(1, PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(products.slice(1, PageRequest.of(1, 2)).hasNext()).isFalse();
        assertThat(products.stream(0, Sort.unsorted(), Limit.of(0))).isEmpty();
    }

    @Test
    void aStreamKeepsItsSnapshot() {
        try (Stream<Product> dearest =
                factory.getRepository(Forms.class).stream(0, Sort.by("price").descending(), Limit.of(2))) {
            shop.template.deleteAll(Product.class);

            assertThat(names(dearest.toList())).containsExactly("Rocket", "anvil");
        }
        assertThat(shop.database.statistics().openSnapshots()).isZero();
    }

    @Test
    void aWindowScrollsByOffset() {
        Forms products = factory.getRepository(Forms.class);

        Window<Product> first = products.window(1, ScrollPosition.offset(), Limit.of(3), Sort.by("price"));
        Window<Product> rest = products.window(1, first.positionAt(2), Limit.of(3), Sort.by("price"));

        assertThat(names(first)).containsExactly("stone", "tools", "anvil");
        assertThat(names(rest)).containsExactly("Rocket");
        assertThat(List.of(first.hasNext(), rest.hasNext())).containsExactly(true, false);
        assertThatThrownBy(() -> products.window(1, ScrollPosition.keyset(), Limit.of(3), Sort.by("price")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void aGivenCountQueryGivesTheTotal() {
        Forms products = factory.getRepository(Forms.class);

        assertThat(products.counted(30, PageRequest.of(0, 1)).getTotalElements())
                .isEqualTo(30);
        assertThat(products.groups(PageRequest.of(0, 1, Sort.by("products"))).getTotalElements())
                .isEqualTo(1);
    }

    @Test
    void aJoinThatRepeatsItsEntityEndsNoPagingEarly() {
        Forms products = factory.getRepository(Forms.class);

        assertThat(products.repeating(PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(products.repeating(PageRequest.of(0, 2))).map(Maker::getName).containsExactly("Acme");
        assertThat(products.repeating(PageRequest.of(1, 2)).hasNext()).isFalse();
        assertThat(products.repeatingPage(PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(products.oneRepeated("Acme").name).isEqualTo("Acme");
        assertThatThrownBy(() -> products.oneRepeated("Bolt"))
                .isInstanceOf(IncorrectResultSizeDataAccessException.class);
    }

    @Test
    void aSortNamesAliasesAndPaths() {
        Forms products = factory.getRepository(Forms.class);

        assertThat(products.makers(Sort.by("price"))).containsExactly("Bolt", "Bolt", "Acme", "Acme");
        assertThat(products.makers(Sort.by("m.name", "p.price"))).containsExactly("Acme", "Acme", "Bolt", "Bolt");
        assertThat(products.combined(Sort.by("name").descending(), Limit.of(3)))
                .containsExactly("tools", "nut", "Idle");
        assertThat(names(products.stream(
                                0, Sort.by(Sort.Order.asc("stock").nullsLast().ignoreCase()), Limit.unlimited())
                        .toList()))
                .containsExactly("Rocket", "anvil", "tools", "nut", "stone");
        assertThat(factory.getRepository(Shapes.class)
                        .stockByMaker(Sort.by("pieces").descending()))
                .containsExactly(new Stock("Bolt", 507), new Stock("Acme", 2));
    }

    @Test
    void aGenericBaseAndOtherEntitiesWorkToo() {
        Makers makers = factory.getRepository(Makers.class);

        assertThat(makers.after(shop.acme.id, Sort.by("name").descending()))
                .map(Maker::getName)
                .containsExactly("Idle", "Bolt");
        assertThat(makers.busy()).containsExactly(Ref.of(shop.acme), Ref.of(shop.bolt));
        assertThat(makers.width()).isEqualTo(new Wide(3));
        Page<Product> page = makers.products(PageRequest.of(0, 3, Sort.by("maker.name")));
        assertThat(names(page)).containsExactly("stone", "anvil", "Rocket");
        assertThat(page.getTotalElements()).isEqualTo(5);
    }

    @Test
    void aSortIsNeverReadAsJpql() {
        Forms products = factory.getRepository(Forms.class);

        for (String property : List.of(
                "length(name)",
                "name desc, price",
                "1",
                "java.lang.Integer.MAX_VALUE",
                "name.",
                "maker.".repeat(9000))) {
            assertThatThrownBy(() -> products.makers(Sort.by(property)))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageMatching("(?s).*(has no|at most 50 steps).*");
        }
    }

    @Test
    void scalarsAndArraysHaveTheDeclaredType() {
        Shapes products = factory.getRepository(Shapes.class);

        assertThat(products.howMany()).isEqualTo(5);
        assertThat(List.of(products.has("nut"), products.has("bolt"))).containsExactly(true, false);
        assertThat(products.extremes()).containsExactly("Rocket", 500);
        assertThat(products.wrapped()).containsExactly(new Object[] {"Rocket"});
        assertThat(products.boxes()).containsExactly(Map.entry("crate", new Size(4, 4)));
        assertThat(products.maps()).containsExactly(Map.of("name", "Rocket", "1", 0));
        assertThatThrownBy(() -> products.stockOf("stone"))
                .isInstanceOf(EmptyResultDataAccessException.class)
                .hasMessageContaining("coalesce");
    }

    @Test
    void constructorsTakeWidenedNestedAndLinkedValues() {
        Shapes products = factory.getRepository(Shapes.class);

        Line line = products.line(shop.anvil);

        assertThat(line).isEqualTo(new Line("anvil", new Line.Money(90), Ref.of(shop.acme)));
        assertThat(line.maker().get().name).isEqualTo("Acme");
        assertThat(products.overloaded().chosen).isEqualTo("long 500");
        assertThat(products.byPosition("nut")).isEqualTo(new Stock("Bolt", 500));
        assertThatThrownBy(() -> products.byPosition("stone"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("wrapper type");
    }

    @Test
    void projectionsTakeAliasesOrTheSelectedEntity() {
        Shapes products = factory.getRepository(Shapes.class);

        assertThat(products.offers())
                .extracting(
                        Offer::getName,
                        Offer::getPieces,
                        offer -> Optional.ofNullable(offer.getMaker()).map(Offer.MakerName::getName))
                .containsExactly(
                        tuple("nut", Optional.of(500L), Optional.of("Bolt")),
                        tuple("stone", Optional.empty(), Optional.empty()));
        assertThat(products.projected()).containsExactly(new Named("nut", "Bolt"), new Named("stone", null));
        assertThat(products.stockAs(Stock.class)).containsExactly(new Stock("Acme", 2), new Stock("Bolt", 507));
        assertThat(products.stockAs(Label.class)).map(Label::getText).containsExactly("Acme: 2", "Bolt: 507");
        assertThatThrownBy(() -> products.stockAs(Offer.class)).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void anUpdateOutsideATransactionCommitsAndLosesNoRace() {
        Products products = factory.getRepository(Products.class);

        int sold = IntStream.range(0, 40)
                .parallel()
                .map(i -> products.sellOne(shop.tools.id))
                .sum();

        assertThat(sold).isEqualTo(7);
        assertThat(products.findById(shop.tools.id).orElseThrow())
                .extracting(tools -> tools.stock, tools -> tools.version)
                .containsExactly(0, shop.tools.version + 7);
        factory.getRepository(Shapes.class).dropOrphans();
        assertThat(products.existsById(shop.stone.id)).isFalse();
    }
}
