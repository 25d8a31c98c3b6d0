package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.callback.EntityCallbacks;

class OwnedLinksTest extends WithTemplate {
    @Entity
    static class Invoice {
        @Id
        Long id;

        @Version
        Long version;

        String customer;

        @Link(owned = true)
        final List<Line> lines = new ArrayList<>();

        @Link(owned = true)
        Set<Remark> remarks = new HashSet<>();

        @Link(owned = true)
        Remark greeting;

        Invoice with(String... items) {
            for (String item : items) {
                Line line = new Line();
                line.item = item;
                lines.add(line);
            }
            return this;
        }
    }

    @Entity
    static class Line {
        @Id
        Long id;

        @Version
        Long version;

        @Indexed(unique = true)
        String item;

        @Inverse("lines")
        Invoice invoice;
    }

    @Entity
    record Remark(@Id Long id, @Version Long version, String text) {
        static Remark of(String text) {
            return new Remark(null, null, text);
        }
    }

    private List<String> items(Invoice invoice) {
        return reload(invoice).lines.stream().map(line -> line.item).toList();
    }

    @Test
    void targetsAreSavedAndDeletedWithTheirOwner() {
        Invoice invoice = new Invoice().with("b", "a");
        invoice.greeting = Remark.of("hello");
        invoice.remarks.add(Remark.of("paid"));

        template.save(invoice);

        assertThat(items(invoice)).containsExactly("b", "a");
        assertThat(template.findAll(Remark.class))
                .containsExactlyInAnyOrder(
                        invoice.greeting, invoice.remarks.iterator().next());
        template.delete(invoice);
        assertThat(template.count(Line.class) + template.count(Remark.class)).isZero();
    }

    @Test
    void editsToLoadedMembersAreSaved() {
        Invoice loaded = reload(template.save(new Invoice().with("a", "b")));
        loaded.lines.get(1).item = "c";
        template.save(loaded);
        loaded.lines.get(1).item += "d";

        assertThat(items(template.save(loaded))).containsExactly("a", "cd");
    }

    @Test
    void aTargetThatIsTakenOutIsDeleted() {
        Invoice invoice = new Invoice().with("a", "b", "c");
        invoice.greeting = Remark.of("hello");
        Invoice loaded = reload(template.save(invoice));
        loaded.lines.removeIf(line -> line.item.equals("b"));
        loaded.greeting = Remark.of("bye");

        template.save(loaded);

        assertThat(template.findAll(Line.class)).extracting(line -> line.item).containsExactly("a", "c");
        assertThat(template.findAll(Remark.class)).extracting(Remark::text).containsExactly("bye");
    }

    @Test
    void aTargetCanBeReplacedByOneWithTheSameUniqueValue() {
        Invoice invoice = template.save(new Invoice().with("a"));
        invoice.lines.clear();

        assertThat(items(template.save(invoice.with("a", "b")))).containsExactly("a", "b");
    }

    @Test
    void aTargetMovesToAnotherOwner() {
        Invoice from = reload(template.save(new Invoice().with("a")));
        Invoice to = template.save(new Invoice());
        to.lines.add(from.lines.remove(0));

        template.saveAll(List.of(from, to));

        assertThat(items(from)).isEmpty();
        assertThat(items(to)).containsExactly("a");
    }

    @Test
    void savingAnOwnerDoesNotBringBackADeletedMember() {
        Invoice invoice = new Invoice().with("a", "b");
        invoice.remarks.add(Remark.of("x"));
        template.save(invoice);
        template.deleteById(Line.class, invoice.lines.get(0).id);
        template.deleteAll(Remark.class);

        assertThat(items(template.save(invoice))).containsExactly("b");
        assertThat(template.count(Remark.class)).isZero();
    }

    @Entity
    static class Carriage {
        @Id
        Long id;

        @Link(owned = true)
        Ref<Carriage> next;
    }

    @Test
    void aLongOwnedChainIsSavedAndDeletedWithoutRecursion() {
        Carriage head = new Carriage();
        for (int i = 1; i < 10_000; i++) {
            Carriage before = new Carriage();
            before.next = Ref.of(head);
            head = before;
        }

        template.save(head);
        assertThat(template.count(Carriage.class)).isEqualTo(10_000);
        template.delete(head);
        assertThat(template.count(Carriage.class)).isZero();
    }

    @Test
    void aFailedSaveLeavesNothingInTheTransactionOrTheObjects() {
        Invoice first = template.save(new Invoice().with("taken"));
        Invoice invoice = new Invoice().with("a", "taken");

        inTransaction(() -> {
            assertThatThrownBy(() -> template.save(invoice)).isInstanceOf(DuplicateKeyException.class);
            template.save(first.with("b"));
        });

        assertThat(template.count(Invoice.class)).isEqualTo(1);
        assertThat(template.findAll(Line.class)).extracting(line -> line.item).containsExactly("taken", "b");
        assertThat(invoice.id).isNull();
        assertThat(invoice.lines).allMatch(line -> line.id == null && line.version == null);
        invoice.lines.get(1).item = "free";
        assertThat(items(template.save(invoice))).containsExactly("a", "free");
    }

    @Test
    void afterARollbackTheSameObjectsAreSavedWhole() {
        Invoice invoice = new Invoice().with("a");
        invoice.greeting = Remark.of("hello");
        invoice.remarks.add(Remark.of("one"));

        rolledBack(() -> {
            template.save(invoice).with("b").remarks.add(Remark.of("two"));
            template.save(invoice).with("c").lines.remove(0);
        });

        assertThat(invoice.id).isNull();
        assertThat(invoice.version).isNull();
        assertThat(invoice.greeting).isEqualTo(Remark.of("hello"));
        assertThat(items(template.save(invoice))).containsExactly("b", "c");
        assertThat(template.findAll(Remark.class))
                .extracting(Remark::text)
                .containsExactlyInAnyOrder("hello", "one", "two");
    }

    @Test
    void aRollbackToASavepointKeepsWhatCameBefore() {
        Invoice invoice = new Invoice().with("a");

        inTransaction(() -> {
            template.save(invoice);
            rolledBack(() -> template.save(invoice.with("b")));
            assertThat(invoice.version).isZero();
            assertThat(items(invoice)).containsExactly("a");
            template.save(invoice);
        });

        assertThat(items(invoice)).containsExactly("a", "b");
    }

    @Test
    void afterAConflictTheSameObjectsAreSavedWhole() {
        Invoice invoice = template.save(new Invoice().with("a"));

        assertThatThrownBy(() -> inTransaction(() -> {
                    template.count(Remark.class);
                    template.save(invoice.with("b"));
                    elsewhere(() -> template.save(Remark.of("rival")));
                }))
                .isInstanceOf(ConcurrencyFailureException.class);

        assertThat(items(template.save(invoice))).containsExactly("a", "b");
        assertThat(invoice.version).isEqualTo(1);
    }

    @Test
    void anAutomaticRetryStoresEverythingOnce() {
        List<Long> attempts = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(new AfterSaveCallback<Invoice>() {
            @Override
            public Invoice onAfterSave(Invoice invoice) {
                attempts.add(invoice.id);
                if (attempts.size() == 1) {
                    template.count(Remark.class);
                    elsewhere(() -> template.save(Remark.of("rival")));
                }
                return invoice;
            }
        }));

        Invoice invoice = template.save(new Invoice().with("a", "b"));

        assertThat(attempts).hasSize(2).endsWith(invoice.id);
        assertThat(items(invoice)).containsExactly("a", "b");
        assertThat(template.count(Line.class)).isEqualTo(2);
    }
}
