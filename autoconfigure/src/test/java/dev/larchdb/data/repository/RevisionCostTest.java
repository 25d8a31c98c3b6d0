package dev.larchdb.data.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.internal.space.KeyHistory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.history.Revision;
import org.springframework.data.history.RevisionSort;
import org.springframework.data.repository.history.RevisionRepository;

class RevisionCostTest {
    @Entity
    record Note(@Id Long id, String text) {}

    @Entity
    static class Customer {
        @Id
        Long id;

        String name;

        @Inverse("customer")
        Set<Invoice> invoices;
    }

    @Entity
    static class Invoice {
        @Id
        Long id;

        @Link
        Customer customer;

        @Link(owned = true)
        List<Note> notes = new ArrayList<>();
    }

    interface Invoices extends RevisionRepository<Invoice, Long, Long> {}

    interface Notes extends RevisionRepository<Note, Long, Long> {}

    @Test
    void revisionsAndTheirLinksCostTheirOwnCommitsAndNotThoseBetween() {
        try (LarchDatabase database = LarchDatabase.inMemory()) {
            LarchTemplate template = new LarchTemplate(database);
            Invoices invoices = new LarchRepositoryFactory(template).getRepository(Invoices.class);
            Invoice invoice = new Invoice();
            invoice.customer = new Customer();
            for (int round = 0; round < 4; round++) {
                invoice.customer.name = "name " + round;
                template.save(invoice.customer);
                invoice.notes.add(new Note(null, "note " + round));
                template.save(invoice);
                for (int i = 0; i < 1_500; i++) {
                    template.save(new Note(1_000L + i % 20, round + " " + i));
                }
            }
            KeyHistory<?> log = (KeyHistory<?>) database.history();
            invoices.findRevisions(invoice.id);

            long before = log.recordsRead();
            Page<Revision<Long, Invoice>> page =
                    invoices.findRevisions(invoice.id, PageRequest.of(0, 3, RevisionSort.desc()));
            assertThat(log.recordsRead() - before).isLessThan(50);

            assertThat(page.getTotalElements()).isEqualTo(4);
            assertThat(page.map(revision -> revision.getEntity().customer.name))
                    .containsExactly("name 3", "name 2", "name 1");
            assertThat(page.map(revision -> revision.getEntity().notes.size())).containsExactly(4, 3, 2);
            assertThat(page.getContent().get(2).getEntity().customer.invoices)
                    .singleElement()
                    .satisfies(then -> assertThat(then.notes).hasSize(2));
            assertThat(database.statistics().openSnapshots()).isZero();
        }
    }

    @Test
    void revisionsOfCommitsThatTogetherExceedTheHeapAreListed(@TempDir Path directory) throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx48m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        BatchUpdates.class.getName(),
                        directory.toString())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
                .contains("41 revisions, the second is a, and its commit has 0 raw items");
    }

    /** Makes 40 commits of about 2 MB each. */
    static class BatchUpdates {
        public static void main(String[] arguments) {
            try (LarchDatabase database =
                    LarchDatabase.open(LarchOptions.at(Path.of(arguments[0])).durability(Durability.ASYNC))) {
                LarchTemplate template = new LarchTemplate(database);
                template.saveAll(LongStream.rangeClosed(1, 1_000)
                        .mapToObj(id -> new Note(id, "first"))
                        .toList());
                for (int i = 0; i < 40; i++) {
                    template.query(Note.class).update(Update.set("text", (i % 2 == 0 ? "a" : "b").repeat(1_000)));
                }
                List<Revision<Long, Note>> all = new LarchRepositoryFactory(template)
                        .getRepository(Notes.class)
                        .findRevisions(500L)
                        .getContent();
                Commit commit = all.get(1).getMetadata().getDelegate();
                System.out.printf(
                        "%d revisions, the second is %.1s, and its commit has %d raw items%n",
                        all.size(),
                        all.get(1).getEntity().text(),
                        commit.changes().items().count());
            }
        }
    }
}
