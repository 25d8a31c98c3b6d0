package dev.larchdb.data.mapping;

import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.Entities;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** A unique index that names the way to the owner, whichever side holds the link. */
class UniqueWithinOwnerTest extends WithTemplate {
    @Entity
    static class Cart {
        @Id
        Long id;

        @Link(owned = true)
        List<Line> lines = new ArrayList<>();
    }

    @Entity
    @CompositeIndex(
            value = {"cart", "product"},
            unique = true,
            ignoreCase = true)
    static class Line {
        @Id
        Long id;

        @Version
        Long version;

        String product;

        @Inverse("lines")
        Cart cart;
    }

    @Entity
    static class Gift extends Line {}

    interface Carts extends LarchRepository<Cart, Long> {}

    interface Lines extends LarchRepository<Line, Long> {
        @Modifying
        @Query("update Line l set l.product = :product")
        int renameAll(String product);

        Line findByCartIdAndProduct(Long cart, String product);
    }

    @AfterEach
    void theDatabaseIsSound() {
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aValueMayRecurOnlyUnderAnotherOwner() {
        Cart cart = cart("tea", "milk");
        Cart other = cart("tea");
        Gift gift = new Gift();
        gift.product = "TEA";
        cart.lines.add(gift);

        assertThatThrownBy(() -> repository(Carts.class).save(cart))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContainingAll("Line", "cart", "product");
        assertThatThrownBy(() -> cart("rice", "rice")).isInstanceOf(DuplicateKeyException.class);
        assertThat(template.count(Line.class)).isEqualTo(3);
        assertThat(repository(Lines.class).findByCartIdAndProduct(other.id, "tea").id)
                .isEqualTo(other.lines.get(0).id);
    }

    @Test
    void everyWayOfChangingIsChecked() {
        Cart cart = cart("tea", "milk");
        Line foreign = cart("tea").lines.get(0);
        Line milk = reload(cart.lines.get(1));
        milk.product = "tea";
        foreign.cart = cart;

        assertThatThrownBy(() -> template.save(milk)).isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> template.save(foreign)).isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> repository(Lines.class).renameAll("rice")).isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> database.write(tx -> Entities.of(tx).link("Cart", cart.id, "lines", foreign.id)))
                .hasMessageContaining("is unique");
    }

    @Test
    void onlyTheEndOfASaveCountsAndAMoveRaisesNoVersion() {
        Cart cart = cart("tea", "milk");
        Cart other = cart("tea");
        Line tea = cart.lines.remove(0);
        cart.lines.add(other.lines.remove(0));
        other.lines.add(tea);
        template.saveAll(List.of(cart, other));

        cart.lines.remove(0);
        cart.lines.add(line("milk"));
        template.save(cart);

        assertThat(reload(cart).lines).extracting(line -> line.product).containsExactly("tea", "milk");
        assertThat(template.findAll(Line.class))
                .extracting(line -> line.version)
                .containsOnly(0L);
    }

    @Test
    void twoTransactionsCannotBothAddAValue() {
        Long id = cart().id;
        Runnable add = () -> {
            Line line = line("tea");
            line.cart = template.findById(Cart.class, id).orElseThrow();
            template.save(line);
        };

        assertThatThrownBy(() -> inTransaction(() -> {
                    add.run();
                    elsewhere(() -> {
                        add.run();
                        return true;
                    });
                }))
                .isInstanceOfAny(DuplicateKeyException.class, ConcurrencyFailureException.class);
        assertThat(template.count(Line.class)).isOne();
    }

    @Entity(name = "Cart")
    record FormerCart(@Id Long id, @Link(owned = true) List<FormerLine> lines) {}

    @Entity(name = "Line")
    record FormerLine(@Id Long id, @Version Long version, String product) {}

    @Test
    void aNewIndexCoversWhatIsStored() {
        LarchTemplate former = start(FormerCart.class);
        FormerLine tea = new FormerLine(null, null, "tea");
        FormerCart cart = former.save(new FormerCart(null, List.of(tea, new FormerLine(null, null, "tea"))));

        assertThatThrownBy(() -> start(Cart.class))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContaining("tea");

        cart.lines().remove(0);
        former.save(cart);
        LarchTemplate today = start(Cart.class);
        Cart loaded = today.findById(Cart.class, cart.id()).orElseThrow();
        assertThat(loaded.lines.get(0).version).isZero();
        loaded.lines.add(line("tea"));
        assertThatThrownBy(() -> today.save(loaded)).isInstanceOf(DuplicateKeyException.class);
    }

    record Code(String country, int number) {}

    @Entity
    record Team(@Id Code id, @Link Set<Player> players) {}

    @Entity
    @CompositeIndex(
            value = {"team", "shirt"},
            unique = true)
    record Player(
            @Id Long id, int shirt, @Inverse("players") Ref<Team> team) {}

    @Test
    void membersWithoutAnOwnerNeverCollide() {
        Player one = template.save(new Player(1L, 10, null));
        Player two = template.save(new Player(2L, 10, null));
        Team team = template.save(new Team(new Code("pe", 1), Set.of(one)));
        team.players().add(two);
        assertThatThrownBy(() -> template.save(team)).isInstanceOf(DuplicateKeyException.class);

        template.delete(team);
        template.save(new Team(new Code("pe", 1), Set.of(two)));

        assertThat(reload(one).team()).isNull();
    }

    @Entity
    record Shelf(
            @Id Long id,
            @Inverse(value = "shelf", cascade = SAVE) Set<Book> books) {}

    @Entity
    @CompositeIndex(
            value = {"shelf", "place"},
            unique = true)
    record Book(@Id Long id, int place, String title, @Link Shelf shelf) {}

    @Test
    void theMemberMayHoldTheLink() {
        template.save(new Shelf(null, Set.of(new Book(null, 1, "a", null))));
        Shelf shelf = template.save(new Shelf(null, Set.of(new Book(null, 1, "b", null))));
        shelf.books().add(new Book(null, 1, "c", null));

        assertThatThrownBy(() -> template.save(shelf)).isInstanceOf(DuplicateKeyException.class);
    }

    private <R> R repository(Class<R> type) {
        return new LarchRepositoryFactory(template).getRepository(type);
    }

    private Cart cart(String... products) {
        Cart cart = new Cart();
        for (String product : products) {
            cart.lines.add(line(product));
        }
        return repository(Carts.class).save(cart);
    }

    private static Line line(String product) {
        Line line = new Line();
        line.product = product;
        return line;
    }
}
