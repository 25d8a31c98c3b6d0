package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.util.SerializationUtils;

/** An entity that has been through a session or a cache goes on where it was. */
@SuppressWarnings("serial")
class SerializationTest extends WithTemplate {
    @Entity
    static class Cart implements Serializable {
        @Id
        Long id;

        @Version
        Long version;

        @Link(owned = true)
        List<Line> lines = new ArrayList<>();

        @Link
        Set<Tag> tags = new HashSet<>();

        @Link
        Ref<Tag> favourite;
    }

    @Entity
    static class Line implements Serializable {
        @Id
        Long id;

        String item;

        @Inverse("lines")
        Cart cart;

        @Link(owned = true)
        List<Extra> extras = new ArrayList<>();

        static Line of(String item) {
            Line line = new Line();
            line.item = item;
            return line;
        }
    }

    @Entity
    static class Extra implements Serializable {
        @Id
        Long id;

        String text;
    }

    @Entity
    record Tag(@Id Long id, @Inverse("tags") Set<Cart> carts) implements Serializable {}

    private static Cart saveACart(LarchTemplate template) {
        Cart cart = new Cart();
        cart.lines.addAll(List.of(Line.of("tea"), Line.of("jam")));
        cart.lines.get(0).extras.add(new Extra());
        cart.tags.add(template.save(new Tag(1L, null)));
        cart.favourite = Ref.of(Tag.class, 1L);
        return template.findById(Cart.class, template.save(cart).id).orElseThrow();
    }

    private static List<String> items(Cart cart) {
        return cart.lines.stream().map(line -> line.item).toList();
    }

    @Test
    void linksStayLazyAndLeadBackToTheirOwner() {
        Cart cart = saveACart(template);
        cart.tags.iterator().next().carts().iterator().next();

        Cart copy = SerializationUtils.clone(cart);

        assertThat(items(copy)).containsExactly("tea", "jam");
        assertThat(copy.lines.get(0).cart).isSameAs(copy);
        assertThat(copy.tags).isEqualTo(cart.tags).hasSameHashCodeAs(cart.tags);
        assertThat(((LinkCollection<?>) copy.tags).ids()).containsExactly(1L);
        assertThat(copy.favourite.isLoaded()).isFalse();
        assertThat(SerializationUtils.clone(copy.favourite.get()).carts()).hasSize(1);
        assertThatThrownBy(() -> copy.lines.get(2)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void savingItUnchangedWritesNothingAndUndoesNothing() {
        Cart cart = saveACart(template);
        assertThat(items(cart)).hasSize(2);
        Cart copy = SerializationUtils.clone(cart);
        Line line = reload(cart.lines.get(0));
        line.item = "coffee";
        template.saveAll(List.of(line, new Tag(2L, Set.of(cart))));
        long before = lastCommit();

        template.save(copy);

        assertThat(lastCommit()).isEqualTo(before);
        assertThat(items(copy)).containsExactly("coffee", "jam");
        assertThat(copy.tags).hasSize(2);
    }

    @Test
    void changesFromBeforeAndBetweenSerializationsAreSaved() {
        Cart cart = saveACart(template);
        cart.lines.get(0).extras.get(0).text = "green";
        cart.lines.get(1).item = "honey";
        cart.lines.add(Line.of("milk"));
        cart.tags.clear();
        cart.tags.add(template.save(new Tag(2L, null)));

        Cart copy = SerializationUtils.clone(SerializationUtils.clone(cart));
        copy.lines.add(0, Line.of("salt"));
        Cart stored = reload(template.save(SerializationUtils.clone(copy)));

        assertThat(items(stored)).containsExactly("salt", "tea", "honey", "milk");
        assertThat(stored.lines.get(1).extras.get(0).text).isEqualTo("green");
        assertThat(stored.tags).extracting(Tag::id).containsExactly(2L);
    }

    @Test
    void aDeepCloneTakesNoMembersFromTheOriginal() {
        Cart copy = SerializationUtils.clone(saveACart(template));
        copy.id = null;

        assertThatThrownBy(() -> template.save(copy)).hasMessageContainingAll("Cart.lines", "To copy");
    }

    record Slot(String aisle, int position) implements Serializable {}

    @Entity
    record Bin(@Id Slot id, @Link Set<Bin> neighbours, @Link Ref<Bin> next) implements Serializable {}

    @Test
    void recordsAndCompositeIdsComeBackEqual() {
        Bin first = template.save(new Bin(new Slot("a", 1), Set.of(), null));
        Bin second = reload(template.save(new Bin(new Slot("a", 2), Set.of(first), Ref.of(first))));

        Bin copy = SerializationUtils.clone(second);

        assertThat(copy).isEqualTo(second).hasSameHashCodeAs(second);
        assertThat(copy.neighbours()).containsExactly(copy.next().get());
        copy.neighbours().clear();
        assertThat(reload(template.save(SerializationUtils.clone(copy))).neighbours())
                .isEmpty();
    }

    @Test
    void linksOfThePastStayInThePast() {
        Cart cart = saveACart(template);
        Cart past = template.asOf(lastCommit()).findById(Cart.class, cart.id).orElseThrow();
        template.delete(cart);

        assertThat(items(SerializationUtils.clone(past))).containsExactly("tea", "jam");
        assertThat(SerializationUtils.clone(past).favourite.get().carts()).hasSize(1);
    }

    @Test
    void itFindsItsOwnDatabaseAfterARestartAndNoOther(@TempDir Path directory)
            throws IOException, ClassNotFoundException {
        byte[] session;
        try (LarchDatabase first = LarchDatabase.open(directory)) {
            session = SerializationUtils.serialize(saveACart(new LarchTemplate(first)));
        }
        saveACart(template);
        Cart cart = (Cart) new ObjectInputStream(new ByteArrayInputStream(session)).readObject();

        assertThatThrownBy(cart.lines::size)
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContainingAll(directory.toString(), "Load the entity again");

        try (LarchDatabase second = LarchDatabase.open(directory)) {
            LarchTemplate restarted = new LarchTemplate(second);
            cart.lines.remove(0);
            assertThat(cart.favourite.get().id()).isEqualTo(1L);
            restarted.save(cart);

            assertThat(restarted.findAll(Line.class))
                    .extracting(line -> line.item)
                    .containsExactly("jam");
        }
    }
}
