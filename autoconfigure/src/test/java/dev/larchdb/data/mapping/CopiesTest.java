package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;

/** Saving a copy of an entity never takes members from the original, and moving them still works. */
class CopiesTest extends WithTemplate {
    @Entity
    static class Order {
        @Id
        Long id;

        @Link(owned = true)
        List<Line> lines = new ArrayList<>();

        @Link(owned = true)
        Set<Ref<Coupon>> coupons = new HashSet<>();

        @Link(owned = true)
        Address address;

        @Inverse("order")
        Set<Note> notes = new HashSet<>();

        @Inverse("order")
        Ref<Invoice> invoice;

        @Link
        Set<Tag> tags = new HashSet<>();
    }

    @Entity
    static class Line {
        @Id
        Long id;
    }

    @Entity
    static class Address {
        @Id
        Long id;

        @Inverse("address")
        Order order;
    }

    @Entity
    record Coupon(@Id Long id) {}

    @Entity
    record Tag(@Id Long id) {}

    @Entity
    record Note(@Id Long id, @Link Ref<Order> order) {}

    @Entity
    record Invoice(@Id Long id, @Link Ref<Order> order) {}

    private Order saved;
    private Order order;

    @BeforeEach
    void saveAnOrder() {
        saved = new Order();
        saved.lines.addAll(List.of(new Line(), new Line()));
        saved.coupons.add(Ref.of(new Coupon(null)));
        saved.address = new Address();
        saved.tags.add(template.save(new Tag(1L)));
        template.save(saved);
        template.saveAll(List.of(new Note(1L, Ref.of(saved)), new Invoice(1L, Ref.of(saved))));
        order = reload(saved);
    }

    private static Order bare(Order order) {
        order.id = null;
        order.lines = null;
        order.coupons = null;
        order.address = null;
        order.notes = null;
        order.invoice = null;
        order.tags = null;
        return order;
    }

    private void refused(Object copy, String property) {
        refused(template, List.of(copy), property);
    }

    private void refused(LarchTemplate through, List<?> all, String property) {
        long before = lastCommit();
        assertThatThrownBy(() -> through.saveAll(all))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll(property, "To copy", "To move");
        assertThat(lastCommit()).isEqualTo(before);
    }

    @Test
    void aLoadedCollectionOfAnotherEntityIsRefused() {
        Order withLines = new Order();
        withLines.lines = order.lines;
        Order withRefs = new Order();
        withRefs.coupons = order.coupons;
        Order withInverse = template.save(new Order());
        withInverse.notes = order.notes;

        refused(withLines, "Order.lines");
        refused(withRefs, "Order.coupons");
        refused(withInverse, "Order.notes");
        refused(template, List.of(order, withLines), "Order.lines");
        refused(start(), List.of(withLines), "Order.lines");
        assertThat(withLines.id).isNull();
    }

    @Test
    void soIsAViewOfIt() {
        Order copy = new Order();
        copy.lines = Collections.unmodifiableList(order.lines);

        refused(copy, "Order.lines");
    }

    @Test
    void anObjectThatLosesOrChangesItsIdIsACopy() {
        order.id = null;
        refused(order, "Order.lines");
        order.id = 99L;
        refused(order, "Order.lines");
        saved.id = null;
        refused(saved, "Order.lines");
    }

    @Test
    void suchAnObjectTakesNoSingleTargetEither() {
        Address address = order.address;
        Ref<Invoice> invoice = order.invoice;

        bare(order).address = address;
        refused(order, "Order.address");
        bare(order).invoice = invoice;
        refused(start(), List.of(order), "Order.invoice");

        Address twin = reload(address);
        twin.id = null;
        refused(twin, "Address.order");
    }

    @Entity
    static class Basket {
        @Id
        Long id;

        @Link(owned = true)
        List<Line> lines = new ArrayList<>();
    }

    @Test
    void norAnyThroughAPlainCollection() {
        Basket basket = new Basket();
        basket.lines.add(new Line());
        for (Basket copy : List.of(reload(template.save(basket)), basket)) {
            copy.lines = new ArrayList<>(copy.lines);
            copy.id = null;

            refused(copy, "Basket.lines");
        }
    }

    @Test
    void aNewObjectThatSharesACollectionTakesNoSingleTarget() {
        Order copy = new Order();
        copy.tags = order.tags;
        copy.address = order.address;

        refused(copy, "Order.address");
    }

    @Entity
    record Kit(
            @Id Long id,
            @Link(owned = true) List<Coupon> parts,
            @Link Set<Tag> tags) {
        Kit withId(Long other) {
            return new Kit(other, parts, tags);
        }
    }

    @Test
    void aRecordsWitherMakesACopy() {
        Kit kit = reload(template.save(new Kit(null, List.of(new Coupon(null)), Set.of())));

        refused(kit.withId(null), "Kit.parts");
        refused(new Kit(null, List.copyOf(kit.parts()), kit.tags()), "Kit.parts");
    }

    @Test
    void aCopyOfAPastStateTakesFromNobodyButTheStateCanBeRestored() {
        Order past = template.asOf(lastCommit()).findById(Order.class, order.id).orElseThrow();
        Order other = new Order();
        other.lines.addAll(order.lines);
        template.save(other);
        Order copy = new Order();
        copy.lines = past.lines;

        refused(copy, "Order.lines");

        template.save(past);
        assertThat(reload(order).lines).hasSize(2);
    }

    @Test
    void aCopyWithMembersOfItsOwnIsSavedAndSharesWhatCanBeShared() {
        order.id = null;
        order.lines.forEach(line -> line.id = null);
        order.address.id = null;
        order.coupons = null;
        order.notes = null;
        order.invoice = null;

        template.save(order);

        for (Order each : List.of(reload(order), reload(saved))) {
            assertThat(each.lines).hasSize(2);
            assertThat(each.tags).hasSize(1);
            assertThat(each.address).isNotNull();
        }
        assertThat(template.count(Line.class)).isEqualTo(4);

        order.lines.add(saved.lines.get(0));
        assertThat(reload(template.save(order)).lines).hasSize(3);
    }

    @Test
    void membersMoveToANewOwnerThatIsSavedFirst() {
        Order next = new Order();
        next.lines.addAll(order.lines);
        next.notes.addAll(order.notes);
        next.address = order.address;
        next.invoice = order.invoice;

        Order moved = reload(template.save(next));

        assertThat(moved.lines).hasSize(2);
        assertThat(moved.notes).hasSize(1);
        assertThat(moved.address.id).isEqualTo(order.address.id);
        assertThat(moved.invoice).isEqualTo(order.invoice);
        assertThat(reload(order).lines).isEmpty();
    }

    @Test
    void aWholeCollectionMovesWhenItsOwnerIsSavedWithoutIt() {
        Order next = new Order();
        next.lines = order.lines;
        next.address = order.address;
        order.lines = new ArrayList<>();
        order.address = null;

        template.saveAll(List.of(order, next));

        assertThat(reload(next).lines).hasSize(2);
        assertThat(reload(next).address).isNotNull();
        assertThat(reload(order).lines).isEmpty();
    }

    @Test
    void aWholeCollectionThatItsOwnerHasLetGoMovesToANewOwnerThatIsSavedFirst() {
        Order next = new Order();
        next.lines = order.lines;
        order.lines = new ArrayList<>(next.lines);
        refused(template, List.of(next), "Order.lines");
        order.lines = new ArrayList<>();

        template.save(next);
        template.save(order);

        assertThat(reload(next).lines).hasSize(2);
        assertThat(reload(order).lines).isEmpty();
    }

    @Test
    void aMoveThatWasRolledBackCanBeSavedAgain() {
        Order next = new Order();
        next.lines.addAll(order.lines);
        next.address = order.address;
        rolledBack(() -> template.save(next));

        assertThat(reload(template.save(next)).lines).hasSize(2);
    }

    @Test
    void anEntityCanBeCopiedToAnotherDatabase() {
        Kit kit = reload(template.save(new Kit(null, List.of(new Coupon(null)), Set.of())));
        try (LarchDatabase other = LarchDatabase.inMemory()) {
            LarchTemplate there = new LarchTemplate(other);

            assertThat(there.save(kit).parts()).hasSize(1);
            refused(there, List.of(kit.withId(null)), "Kit.parts");
        }
    }
}
