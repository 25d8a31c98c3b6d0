package dev.larchdb.autoconfigure.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.LarchTransactionAutoConfiguration;
import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.data.feed.EntityChangeListener;
import dev.larchdb.data.feed.internal.Listeners;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.EntityChange;
import dev.larchdb.engine.eav.Schema;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.data.annotation.Id;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

@ExtendWith(OutputCaptureExtension.class)
class ListenersTest {

    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withPropertyValues("larch.storage=memory")
            .withConfiguration(AutoConfigurations.of(
                    LarchAutoConfiguration.class,
                    LarchTransactionAutoConfiguration.class,
                    TransactionAutoConfiguration.class,
                    LarchListenerAutoConfiguration.class));

    @Entity
    record Invoice(
            @Id Long id,
            @Attribute(name = "addressee") String customer,
            @Link(owned = true) List<Line> lines) {}

    @Entity
    record Line(@Id Long id, String item, @Inverse("lines") Ref<Invoice> invoice) {}

    @Entity
    record Receipt(@Id Long id, long invoice) {}

    @Entity(name = "Invoice")
    record Bill(@Id Long id, String payer) {}

    /** Keeps the events that it is given. */
    abstract static class Inbox<T> implements EntityChangeListener<T> {
        final BlockingQueue<EntityChangeEvent<T>> events = new LinkedBlockingQueue<>();
        final BlockingQueue<Long> gaps = new LinkedBlockingQueue<>();

        @Override
        public String name() {
            return "inbox";
        }

        @Override
        public void onChange(EntityChangeEvent<T> event) {
            events.add(event);
        }

        @Override
        public void onGap(long commit) {
            gaps.add(commit);
        }

        EntityChangeEvent<T> next() throws InterruptedException {
            return Objects.requireNonNull(events.poll(60, TimeUnit.SECONDS));
        }
    }

    static class Invoices extends Inbox<Invoice> {}

    static class Bills extends Inbox<Bill> {}

    static class Lines extends Inbox<Line> {
        @Override
        public String name() {
            return "lines";
        }
    }

    static class Everything extends Inbox<dev.larchdb.engine.eav.Entity> {}

    static class Vague<T> extends Inbox<T> {}

    static class Mailer {
        final Semaphore sent = new Semaphore(0);
        volatile boolean down;

        void send(Invoice invoice) {
            sent.release();
            if (down) {
                throw new IllegalStateException("The mail server is down.");
            }
        }
    }

    @Component
    static class Receipts implements EntityChangeListener<Invoice> {
        private final LarchTemplate template;
        private final Mailer mailer;

        Receipts(LarchTemplate template, Mailer mailer) {
            this.template = template;
            this.mailer = mailer;
        }

        @Override
        public String name() {
            return "receipts";
        }

        @Override
        public void onChange(EntityChangeEvent<Invoice> event) {
            if (event.kind() == EntityChange.Kind.INSERT) {
                Invoice invoice = event.after().orElseThrow();
                template.save(new Receipt(null, invoice.id()));
                mailer.send(invoice);
            }
        }
    }

    /** Changes what it listens to, through a proxy. */
    static class Shouting implements EntityChangeListener<Invoice> {
        private final LarchTemplate template;

        Shouting(LarchTemplate template) {
            this.template = template;
        }

        @Override
        public String name() {
            return "shouting";
        }

        @Override
        @Transactional
        public void onChange(EntityChangeEvent<Invoice> event) {
            Invoice now = template.findById(Invoice.class, event.id()).orElseThrow();
            template.save(new Invoice(now.id(), now.customer() + "!", now.lines()));
        }
    }

    @Test
    void aListenerGetsObjectsOfBothSidesAndTheMembersOfLinksInJavasNames() {
        application.withBean(Invoices.class).withBean(Lines.class).run(context -> {
            LarchTemplate template = context.getBean(LarchTemplate.class);
            Invoices invoices = context.getBean(Invoices.class);
            template.save(new Invoice(1L, "Ada", List.of(new Line(7L, "tea", null))));
            template.save(new Invoice(1L, "Ben", List.of(new Line(8L, "jam", null))));
            template.deleteById(Invoice.class, 1L);

            EntityChangeEvent<Invoice> insert = invoices.next();
            EntityChangeEvent<Invoice> update = invoices.next();
            EntityChangeEvent<Invoice> delete = invoices.next();

            assertThat(List.of(insert, update, delete))
                    .map(EntityChangeEvent::kind)
                    .containsExactly(EntityChange.Kind.values());
            assertThat(insert.before()).isEmpty();
            assertThat(update.id()).isEqualTo(1L);
            assertThat(update.changed()).containsExactly("customer", "lines");
            assertThat(update.before().orElseThrow().lines()).map(Line::item).containsExactly("tea");
            assertThat(update.after().orElseThrow().customer()).isEqualTo("Ben");
            assertThat(update.added("lines")).containsExactly(8L);
            assertThat(update.removed("lines")).containsExactly(7L);
            assertThat(delete.after()).isEmpty();
            assertThat(delete.commit().number()).isGreaterThan(update.commit().number());
            assertThatThrownBy(() -> update.added("customer"))
                    .hasMessage("Invoice has no link or inverse \"customer\". It has [lines].");
            EntityChangeEvent<Line> line = context.getBean(Lines.class).next();
            assertThat(line.changed()).containsExactly("item", "invoice");
            assertThat(line.added("invoice")).containsExactly(1L);
        });
    }

    @Test
    void aListenerForStoredEntitiesGetsEveryType() {
        application.withBean(Everything.class).run(context -> {
            context.getBean(LarchTemplate.class).save(new Invoice(1L, "Ada", List.of(new Line(7L, "tea", null))));
            Everything all = context.getBean(Everything.class);

            assertThat(List.of(all.next(), all.next()))
                    .map(event -> event.after().orElseThrow())
                    .map(entity -> entity.type() + " " + entity.values())
                    .containsExactlyInAnyOrder("Invoice {addressee=Ada}", "Line {item=tea}");
        });
    }

    @Test
    void aFailingListenerStoresNothingIsTriedAgainAndShowsInTheLogAndTheMeters(CapturedOutput log) {
        application.withBean(Mailer.class).withBean(Receipts.class).run(context -> {
            LarchTemplate template = context.getBean(LarchTemplate.class);
            Mailer mailer = context.getBean(Mailer.class);
            MeterRegistry meters = new SimpleMeterRegistry();
            context.getBean(MeterBinder.class).bindTo(meters);
            mailer.down = true;
            template.save(new Invoice(1L, "Ada", List.of()));
            template.save(new Invoice(2L, "Ben", List.of()));

            assertThat(mailer.sent.tryAcquire(2, 60, TimeUnit.SECONDS)).isTrue();
            assertThat(template.count(Receipt.class)).isZero();
            assertThat(meters.get("larch.listener.failures")
                            .tag("name", "receipts")
                            .gauge()
                            .value())
                    .isPositive();
            assertThat(meters.get("larch.listener.lag").gauge().value()).isGreaterThanOrEqualTo(2);
            assertThat(log).contains("The listener \"receipts\" failed on INSERT Invoice 1 [customer] in commit ");

            mailer.down = false;
            await(() -> template.count(Receipt.class) == 2
                    && meters.get("larch.listener.lag").gauge().value() == 0);
            assertThat(template.findAll(Receipt.class)).map(Receipt::invoice).containsExactly(1L, 2L);
        });
    }

    @Test
    void aListenerThatChangesItsOwnEntitiesIsNotFedByThat() {
        application.withBean(Shouting.class).run(context -> {
            LarchTemplate template = context.getBean(LarchTemplate.class);
            Listeners listeners = context.getBean(Listeners.class);
            template.save(new Invoice(1L, "Ada", List.of()));

            await(() ->
                    template.findAll(Invoice.class).get(0).customer().endsWith("!") && listeners.lag("shouting") == 0);
            listeners.stop();

            assertThat(template.findAll(Invoice.class)).map(Invoice::customer).containsExactly("Ada!");
        });
    }

    @Test
    void afterARestartAndAMigrationItGetsWhatItHasMissedByTodaysClassAndIsToldOfAPurge(@TempDir Path directory) {
        ApplicationContextRunner onDisk = application.withPropertyValues(
                "larch.storage=file", "larch.path=" + directory, "larch.history.retention=0");
        onDisk.withBean(Invoices.class).run(context -> {
            context.getBean(LarchTemplate.class).save(new Invoice(1L, "Ada", List.of()));
            context.getBean(Invoices.class).next();
        });
        onDisk.run(context -> {
            assertThat(context).doesNotHaveBean(Listeners.class);
            context.getBean(LarchTemplate.class).save(new Invoice(1L, "Ben", List.of()));
            context.getBean(LarchDatabase.class)
                    .write(tx -> Schema.of(tx).renameAttribute("Invoice", "addressee", "payer"));
        });
        onDisk.withBean(Bills.class)
                .withPropertyValues("larch.read-only=true")
                .run(context -> assertThat(context).hasNotFailed());
        onDisk.withBean(Bills.class).run(context -> {
            Bills bills = context.getBean(Bills.class);
            EntityChangeEvent<Bill> missed = bills.next();
            assertThat(missed.before()).contains(new Bill(1L, "Ada"));
            assertThat(missed.after()).contains(new Bill(1L, "Ben"));
            assertThat(missed.changed()).containsExactly("payer");

            context.getBean(Listeners.class).stop();
            context.getBean(LarchTemplate.class).save(new Bill(2L, "Cy"));
            LarchDatabase database = context.getBean(LarchDatabase.class);
            database.purgeHistory();
            long purged = database.history().latest();
            context.getBean(Listeners.class).start();
            assertThat(bills.gaps.poll(60, TimeUnit.SECONDS)).isEqualTo(purged);
        });
    }

    @Test
    void listenersThatCannotWorkFailTheStart() {
        application
                .withBean(Invoices.class)
                .withBean(Everything.class)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("Two listeners are named \"inbox\""));
        application
                .withBean(Invoices.class)
                .withBean("one", LarchTemplate.class, () -> new LarchTemplate(LarchDatabase.inMemory()))
                .withBean("another", LarchTemplate.class, () -> new LarchTemplate(LarchDatabase.inMemory()))
                .run(context -> assertThat(context).getFailure().hasMessageContaining("found 2: one,another"));
        application
                .withBean(Vague.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContaining("does not say which entities it listens to"));
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        for (int i = 0; i < 6000 && !condition.getAsBoolean(); i++) {
            Thread.sleep(10);
        }
        assertThat(condition.getAsBoolean()).isTrue();
    }
}
