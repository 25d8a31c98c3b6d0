package dev.larchdb.data.jpql;

import static dev.larchdb.data.jpql.Hardware.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.jpql.Hardware.Kit;
import dev.larchdb.data.jpql.Hardware.Maker;
import dev.larchdb.data.jpql.Hardware.Product;
import dev.larchdb.data.jpql.Hardware.Size;
import dev.larchdb.data.jpql.Hardware.Status;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.eav.query.Criteria;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.transaction.support.TransactionTemplate;

class TemplateJpqlTest {
    @Entity
    record Unmet(@Id Long id) {}

    private final Hardware shop = new Hardware();
    private final LarchTemplate template = shop.template;

    @AfterEach
    void close() {
        shop.close();
    }

    @Test
    void selectsEntitiesByNamedAndPositionalArguments() {
        List<Product> cheap = template.jpql("from Product where price < :most order by price", Product.class)
                .with("most", 50)
                .list();

        assertThat(names(cheap)).containsExactly("nut", "stone", "tools");
        assertThat(cheap.get(2)).isInstanceOf(Kit.class);
        assertThat(cheap.get(0).maker).isSameAs(cheap.get(2).maker);
        assertThat(template.jpql("select p.name from Product p where p.maker.name = ?2 and p.stock > ?1")
                        .with(1, 0)
                        .with(2, "Acme")
                        .one())
                .contains("anvil");
    }

    @Test
    void twoBoundsFindWhatBothWouldAlone() {
        List<Number> bounds = Arrays.asList(null, -1, 0, 1.5, 2, 7, 7.5, 500, 1e30);
        for (String operators :
                List.of(">= ?1 and stock <=", "> ?1 and stock <=", ">= ?1 and stock <", "> ?1 and stock <")) {
            JpqlQuery<Object> paired = template.jpql("select name from Product where stock " + operators + " ?2");
            JpqlQuery<Object> computed = template.jpql(
                    "select name from Product where " + ("stock " + operators).replace("stock", "abs(stock)") + " ?2");
            for (Number low : bounds) {
                for (Number high : bounds) {
                    assertThat(paired.with(1, low).with(2, high).list())
                            .as("%s %s %s", low, operators, high)
                            .isEqualTo(computed.with(1, low).with(2, high).list());
                }
            }
        }
    }

    @Test
    void anEntityIsNamedByItsClassOrItsStoredName() {
        for (String name : List.of("Product", "shop.item", Product.class.getName(), Product.class.getCanonicalName())) {
            assertThat(template.jpql("from " + name).count()).isEqualTo(5);
        }
    }

    @Test
    void severalValuesAreAnArrayOfJavaTypes() {
        Object[] row = template.jpql(
                        "select p.stock, p.status, p.size, p.size.width, type(p), p.maker, m, size(p.tags) from Product p"
                                + " join p.maker m where p.name = 'anvil'",
                        Object[].class)
                .one()
                .orElseThrow();

        assertThat(row)
                .startsWith(2, Status.ON_SALE, new Size(3, 2), 3, Product.class)
                .endsWith(2);
        assertThat(row[5]).isInstanceOf(Maker.class).isSameAs(row[6]);
        assertThat(template.jpql("select count(p), sum(p.stock), avg(p.stock), max(p.price) from Product p")
                        .list())
                .containsExactly((Object) new Object[] {5L, 509L, 127.25, new BigDecimal("250.00")});
    }

    @Test
    void aMissingValueOrEntityIsANullElement() {
        assertThat(template.jpql("select p.stock from Product p where p.price <= 1")
                        .list())
                .containsExactly(500, null);
        assertThat(template.jpql("select p from Maker m left join m.products p where m.name <> 'Acme'", Product.class)
                        .list())
                .map(String::valueOf)
                .containsExactly("nut", "tools", "null");
    }

    @Test
    void anEntityARefOrAnIdIsTheArgumentForALink() {
        for (Object maker :
                List.of(shop.bolt, Ref.of(shop.bolt), Ref.of(Maker.class, shop.bolt.id), shop.bolt.id.intValue())) {
            assertThat(names(template.jpql("from Product p where p.maker = :maker", Product.class)
                            .with("maker", maker)
                            .list()))
                    .containsExactly("nut", "tools");
        }
        JpqlQuery<Object> byMaker = template.jpql("from Product p where p.maker = :maker");
        assertThatThrownBy(byMaker.with("maker", new Maker("new"))::list)
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Save it first");
        assertThatThrownBy(byMaker.with("maker", shop.nut)::list).hasMessageContaining("a Product is no Maker");
    }

    @Test
    void constantsAndClassesStandForTheirValues() {
        assertThat(template.jpql(
                                "select p.name from Product p where p.status = dev.larchdb.data.jpql.Hardware.Status.RETIRED"
                                        + " or p.price < dev.larchdb.data.jpql.Hardware.CHEAP and p.status = ON_SALE or type(p) in :types")
                        .with("types", List.of(Kit.class))
                        .list())
                .containsExactly("Rocket", "nut", "stone", "tools");
        assertThat(template.jpql(
                                "select case when p.stock > 9 then dev.larchdb.data.jpql.Hardware.Status.DRAFT else p.status end"
                                        + " from Product p where p.name = 'nut'")
                        .one())
                .contains(Status.DRAFT);
    }

    @Test
    void collectionsAndMapsOfValuesCanBeJoined() {
        assertThat(template.jpql(
                                "select t, key(b), b, b.width from Product p join p.tags t join p.boxes b where 'iron' member of p.tags"
                                        + " and p.size = :size order by t",
                                Object[].class)
                        .with("size", new Size(3, 2))
                        .list())
                .containsExactly(
                        new Object[] {"heavy", "crate", new Size(4, 4), 4},
                        new Object[] {"iron", "crate", new Size(4, 4), 4});
    }

    @Test
    void aSortNeverDropsARowWhoseLinkIsMissing() {
        Page<Product> page = template.jpql("from Product", Product.class)
                .page(PageRequest.of(
                        0,
                        4,
                        Sort.by(
                                Sort.Order.asc("maker.name"),
                                Sort.Order.desc("name").ignoreCase())));

        assertThat(names(page)).containsExactly("stone", "Rocket", "anvil", "tools");
        assertThat(page.getTotalElements()).isEqualTo(5);
    }

    @Test
    void anUpdateKeepsVersionsIndexesAndLinksTrue() {
        long changed = template.jpql(
                        "update Product p set p.name = upper(p.name), p.maker = :maker where p.stock is null")
                .with("maker", shop.idle)
                .update();

        assertThat(changed).isEqualTo(1);
        Product stone = template.query(Product.class)
                .where(Criteria.where("name").is("STONE"))
                .one()
                .orElseThrow();
        assertThat(stone.version).isEqualTo(shop.stone.version + 1);
        assertThat(names(stone.maker.products)).containsExactly("STONE");
        assertThatThrownBy(template.jpql("update Product set name = 'same'")::update)
                .isInstanceOf(DuplicateKeyException.class);
        assertThat(template.jpql("from Product where name = 'same'").count()).isZero();
    }

    @Test
    void thePastAnswersAndRefusesChanges() {
        LarchTemplate before = template.asOf(shop.database.history().latest());
        template.jpql("delete from Review r where r.stars < 5").update();

        assertThat(template.jpql("select sum(stars) from Review").one()).contains(5L);
        assertThat(before.jpql("select sum(stars) from Review").one()).contains(11L);
        assertThatThrownBy(before.jpql("delete from Review")::update).hasMessageContaining("cannot be changed");
    }

    @Test
    void aKeptQueryOutlivesAChangeOfTheSchema() {
        @Entity
        record Late(@Id Long id) {}
        JpqlQuery<Object> all = template.jpql("from Product");
        assertThat(all.count()).isEqualTo(5);

        assertThat(template.jpql("from Late", Late.class).list()).isEmpty();
        assertThat(template.jpql("from " + Unmet.class.getCanonicalName()).count())
                .isZero();

        assertThat(all.list()).hasSize(5);
    }

    @Test
    void aStreamOfProjectionsSkipsWhatItsTransactionDeletes() {
        record Named(String name, String makerName) {}
        List<String> seen = new ArrayList<>();

        new TransactionTemplate(new LarchTransactionManager(shop.database))
                .executeWithoutResult(transaction ->
                        template.jpql("from Product where price < 50", Named.class).stream()
                                .forEach(named -> {
                                    seen.add(named.name());
                                    template.deleteById(Product.class, shop.stone.id);
                                }));

        assertThat(seen).containsExactly("nut", "tools");
    }

    @Test
    void aSortThatIsGivenTwiceStillWalksItsIndex() {
        Sort byPrice = Sort.by("price");

        assertThat(template.jpql("from Product")
                        .orderBy(byPrice)
                        .orderBy(byPrice)
                        .limit(1)
                        .explain())
                .contains("index")
                .doesNotContain("top");
    }

    @Test
    void explainShowsTheIndexForTheArguments() {
        JpqlQuery<Object> optional = template.jpql("from Product p where :name is null or p.name = :name");

        assertThat(optional.with("name", "nut").explain()).contains("index");
        assertThat(optional.with("name", null).explain()).doesNotContain("index");
    }

    @Test
    void mistakesAreSpringsExceptionsAndSayWhatToDo() {
        JpqlQuery<Object> byName = template.jpql("from Product p where p.name = :name");
        Map<String, Runnable> mistakes = Map.of(
                "line 1", () -> template.jpql("select from where"),
                "Product has no \"nmae\". Did you mean \"name\"?",
                        () -> template.jpql("select p.nmae from Product p").list(),
                "No argument was given for :name", byName::list,
                "Did you mean \"name\"?", () -> byName.with("nam", 1),
                "the Integer 1 is no String", byName.with("name", 1)::list,
                "changes nothing", byName::update,
                "Run it with update()", template.jpql("delete from Product")::list,
                "no order and no limit", template.jpql("delete from Product").limit(1)::update,
                "zero",
                        () -> template.jpql("select 1 / p.stock from Product p").stream()
                                .forEach(Objects::requireNonNull),
                "cannot be given as Integer", template.jpql("select name from Product", Integer.class)::list);

        mistakes.forEach((message, mistake) -> assertThatThrownBy(mistake::run)
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining(message));
    }
}
