package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.SequenceGenerator;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdFormsTest extends OnBothProviders {
    @Entity(name = "Shop")
    static class Shop {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        int id;

        String name;

        @OneToOne(mappedBy = "shop", cascade = CascadeType.ALL, orphanRemoval = true)
        Sign sign;

        @OneToMany(mappedBy = "shop", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Stock> stock = new ArrayList<>();
    }

    @Entity(name = "Item")
    static class Item {
        @Id
        @GeneratedValue
        UUID id;
    }

    @Entity(name = "Sign")
    static class Sign {
        @Id
        Integer id;

        @MapsId
        @OneToOne
        Shop shop;

        String text;
    }

    @Embeddable
    record StockId(Integer shopId, UUID itemId) implements Serializable {}

    @Embeddable
    static class StockKey implements Serializable {
        Integer shopId;
        UUID itemId;

        StockKey() {}

        StockKey(Integer shopId, UUID itemId) {
            this.shopId = shopId;
            this.itemId = itemId;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof StockKey that
                    && Objects.equals(shopId, that.shopId)
                    && Objects.equals(itemId, that.itemId);
        }

        @Override
        public int hashCode() {
            return Objects.hash(shopId, itemId);
        }
    }

    @Entity(name = "Stock")
    static class Stock {
        @EmbeddedId
        StockKey id = new StockKey();

        @MapsId("shopId")
        @ManyToOne
        Shop shop;

        @MapsId("itemId")
        @ManyToOne
        Item item;

        int quantity;
    }

    @Entity(name = "Price")
    static class Price {
        @EmbeddedId
        StockId id;

        @ManyToOne
        @JoinColumn(name = "shopId", insertable = false, updatable = false)
        Shop shop;

        @ManyToOne
        Stock stock;
    }

    record ShelfId(int shop, String code) implements Serializable {}

    @Entity(name = "Shelf")
    @IdClass(ShelfId.class)
    static class Shelf {
        @Id
        @ManyToOne
        Shop shop;

        @Id
        String code;

        int height;
    }

    record SeatId(String block, long id) implements Serializable {}

    @Entity(name = "Seat")
    @IdClass(SeatId.class)
    static class Seat {
        @Id
        String block;

        @Id
        long id;

        boolean taken;
    }

    @Entity(name = "Licence")
    static class Licence {
        @Id
        @OneToOne
        Item item;

        String holder;
    }

    @Embeddable
    static class VisitId implements Serializable {
        @ManyToOne
        Shop shop;

        LocalDate date;

        @Override
        public boolean equals(Object other) {
            return other instanceof VisitId that && shop.id == that.shop.id && date.equals(that.date);
        }

        @Override
        public int hashCode() {
            return date.hashCode();
        }
    }

    @Entity(name = "Visit")
    static class Visit {
        @EmbeddedId
        VisitId id = new VisitId();
    }

    @MappedSuperclass
    abstract static class Numbered<K extends Serializable> {
        @Id
        @GeneratedValue(generator = "common")
        @SequenceGenerator(name = "common", sequenceName = "common", initialValue = 1000, allocationSize = 1)
        K id;
    }

    @Entity(name = "Ticket")
    static class Ticket extends Numbered<Long> {}

    @Entity(name = "Voucher")
    static class Voucher extends Numbered<Integer> {}

    @Entity(name = "Counted")
    static class Counted {
        @Id
        @GeneratedValue(strategy = GenerationType.TABLE)
        BigInteger id;
    }

    @Entity(name = "Token")
    static class Token {
        @Id
        @GeneratedValue(strategy = GenerationType.UUID)
        String id;
    }

    @Entity(name = "Ledger")
    static class Ledger {
        @Id
        BigDecimal id;
    }

    @Entity(name = "Level")
    static class Level {
        @Id
        long id;
    }

    @Test
    void eachStrategyGivesAnIdAtOnce() {
        tx(em -> {
            Shop shop = new Shop();
            Item item = new Item();
            Token token = new Token();
            Counted counted = new Counted();
            Stream.of(shop, item, token, counted).forEach(em::persist);
            assertThat(shop.id).isPositive();
            assertThat(item.id.version()).isEqualTo(4);
            assertThat(UUID.fromString(token.id)).isNotEqualTo(item.id);
            assertThat(counted.id).isPositive();
            em.flush();
            em.clear();
            assertThat(em.find(Counted.class, counted.id)).isNotNull();
            assertThat(em.find(Token.class, token.id)).isNotNull();
        });
    }

    @Test
    void entitiesThatShareASequenceShareNoId() {
        Voucher voucher = new Voucher();
        Ticket last = new Ticket();
        Ticket first = store(new Ticket(), voucher, last);
        assertThat(List.of(first.id, (long) voucher.id, last.id)).containsExactly(1000L, 1001L, 1002L);
    }

    @Test
    void anAssignedIdMayBeZeroOrADecimal() {
        Ledger ledger = new Ledger();
        ledger.id = new BigDecimal("10.00");
        store(new Level(), ledger);
        assertThat(find(Level.class, 0L)).isNotNull();
        assertThat(find(Ledger.class, BigDecimal.TEN).id).isEqualByComparingTo("10");
    }

    @Test
    void mapsIdTakesTheParentsId() {
        Shop shop = new Shop();
        shop.sign = new Sign();
        shop.sign.shop = shop;
        shop.sign.text = "Open";
        store(shop);
        assertThat(shop.sign.id).isEqualTo(shop.id);
        assertThat(find(Shop.class, shop.id).sign.text).isEqualTo("Open");
        tx(em -> em.find(Shop.class, shop.id).sign = null);
        assertThat(count(Sign.class)).isZero();
        assertThatThrownBy(() -> store(new Sign())).isInstanceOf(PersistenceException.class);
    }

    @Test
    void anEmbeddedIdIsFilledFromItsAssociationsAndCanBeLinkedTo() {
        Item item = store(new Item());
        Shop shop = new Shop();
        Stock stock = new Stock();
        stock.shop = shop;
        stock.item = item;
        shop.stock.add(stock);
        Shop merged = call(em -> em.merge(shop));
        StockKey key = new StockKey(merged.id, item.id);
        assertThat(merged.stock.get(0).id).isEqualTo(key);
        Price price = new Price();
        price.id = new StockId(merged.id, item.id);
        price.stock = merged.stock.get(0);
        store(price);
        tx(em -> {
            Price found = em.find(Price.class, price.id);
            assertThat(found.stock).isSameAs(em.find(Stock.class, key));
            assertThat(found.shop).isSameAs(found.stock.shop);
            em.remove(found);
            found.shop.stock.clear();
        });
        assertThat(count(Stock.class)).isZero();
        price.id = new StockId(-1, item.id);
        price.stock = null;
        assertViolates(em -> em.persist(price));
    }

    @Test
    void anIdClassSpreadsOverAttributesAndAssociations() {
        Shelf shelf = new Shelf();
        shelf.shop = new Shop();
        shelf.code = "a";
        Seat seat = new Seat();
        seat.block = "b";
        seat.id = 7;
        store(shelf.shop, shelf, seat);
        ShelfId id = new ShelfId(shelf.shop.id, "a");
        assertThat(factory.getPersistenceUnitUtil().getIdentifier(shelf)).isEqualTo(id);
        shelf.height = 3;
        tx(em -> em.merge(shelf));
        tx(em -> em.find(Seat.class, new SeatId("b", 7)).taken = true);
        assertThat(find(Shelf.class, id))
                .extracting("shop.id", "code", "height")
                .containsExactly(shelf.shop.id, "a", 3);
        assertThat(find(Seat.class, new SeatId("b", 7)))
                .extracting("block", "id", "taken")
                .containsExactly("b", 7L, true);
        assertThat(find(Seat.class, new SeatId("b", 8))).isNull();
    }

    @Test
    void anAssociationMayBeTheIdOrLieInIt() {
        Licence licence = new Licence();
        licence.item = new Item();
        licence.holder = "Ann";
        Visit visit = new Visit();
        visit.id.shop = new Shop();
        visit.id.shop.name = "Corner";
        visit.id.date = LocalDate.of(2020, 1, 2);
        store(licence.item, licence, visit.id.shop, visit);
        assertThat(find(Licence.class, licence.item.id).holder).isEqualTo("Ann");
        tx(em -> assertThat(em.createQuery("from Visit", Visit.class).getSingleResult().id.shop.name)
                .isEqualTo("Corner"));
        assertThat(find(Visit.class, visit.id).id.date).isEqualTo(visit.id.date);
        assertViolates(em -> em.remove(em.find(Shop.class, visit.id.shop.id)));
    }

    @Test
    void anIdCannotChange() {
        store(new Level());
        assertThatThrownBy(() -> tx(em -> em.find(Level.class, 0L).id = 1)).isInstanceOf(PersistenceException.class);
    }
}
