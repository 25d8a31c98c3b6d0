package dev.larchdb.data.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.global.JsonDocument;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.MutableItemSpace;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.ChainedItems;
import dev.larchdb.engine.structure.EditableText;
import dev.larchdb.engine.structure.ItemSet;
import dev.larchdb.engine.structure.PackedItems;
import dev.larchdb.engine.structure.PathTree;
import dev.larchdb.engine.structure.RecordTable;
import dev.larchdb.engine.structure.Relation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

class StructuresTest extends WithTemplate {
    private static final byte[] OLD = {1, 2, 3};
    private static final byte[] NEW = {4, 5};

    private final Global counter = template.global("counter");
    private final BinaryLargeObject file = template.binaryLargeObject(Item.of("file"));

    @Entity
    static class Release {
        @Id
        Long id;
    }

    @EnableTransactionManagement
    static class Publisher {
        private final LarchTemplate template;

        Publisher(LarchTemplate template) {
            this.template = template;
        }

        @Transactional
        public void publish(Release release, InputStream audio) throws IOException {
            template.save(release);
            template.global("stats").at("releases").increment();
            template.binaryLargeObject(Item.of("audio", release.id)).copyFrom(audio);
        }
    }

    @Test
    void oneTransactionalMethodChangesAnEntityAGlobalAndAFileTogether() throws IOException {
        template.register(Release.class);
        try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
            context.registerBean(LarchTransactionManager.class, () -> manager);
            context.registerBean(Publisher.class, () -> new Publisher(template));
            context.refresh();
            Publisher publisher = context.getBean(Publisher.class);
            long before = lastCommit();
            Release release = new Release();

            publisher.publish(release, new ByteArrayInputStream(NEW));
            assertThatThrownBy(() -> publisher.publish(new Release(), atItsEnd(() -> {
                        throw new IllegalStateException("The upload broke off.");
                    })))
                    .hasMessage("The upload broke off.");

            assertThat(lastCommit()).isEqualTo(before + 1);
            assertThat(template.count(Release.class)).isEqualTo(1);
            assertThat(template.global("stats").at("releases").get()).contains(1L);
            assertThat(BinaryLargeObject.names(template.items())).containsExactly(Item.of("audio", release.id));
        }
    }

    @Test
    void everyStructureFollowsTheTransactionThatIsCurrentAtEachCall() {
        MutableItemSpace items = template.items();
        Runnable writeAll = () -> {
            items.insert(Item.of("raw"));
            JsonDocument.of(template.global("json")).append(1);
            template.characterLargeObject(Item.of()).set("a");
            EditableText.of(items, "a").append("a");
            PathTree.of(items, "a").create();
            ItemSet.of(items, Item.of()).add(Item.of());
            Relation.of(items, "a").add(Item.of(), "a", 1);
            PackedItems.of(items, "a").put(Item.of(), 1);
            ChainedItems.of(items, "a").insert(Item.of());
            RecordTable.of(items, "a").insert(Map.of());
        };

        rolledBack(() -> {
            writeAll.run();
            assertThat(sizes(items)).containsOnly(1L);
            assertThat(elsewhere(() -> sizes(items))).containsOnly(0L);
        });
        assertThat(sizes(items)).containsOnly(0L);
        writeAll.run();

        assertThat(sizes(items)).containsOnly(1L);
        assertThat(database.statistics().openSnapshots()).isZero();
    }

    @Test
    void rawItemsAnswerOutsideATransaction() {
        MutableItemSpace items = template.items();
        List<Item> all = List.of(Item.of("a", 1), Item.of("a", 2), Item.of("b"));
        all.forEach(items::insert);

        assertThat(items.scan(Item.of())).isEqualTo(all);
        assertThat(items.scanBackward(Item.of("a"))).containsExactly(all.get(1), all.get(0));
        assertThat(items.children(Item.of())).containsExactly(Item.of("a"), Item.of("b"));
        assertThat(items.next(all.get(0), Item.of("a"))).contains(all.get(1));
        assertThat(items.previous(all.get(1), Item.of("a"))).contains(all.get(0));
        assertThat(items.itemAt(items.rank(all.get(2)))).contains(all.get(2));
        assertThat(items.delete(all.get(2)) && !items.contains(all.get(2))).isTrue();
        inTransaction(() -> assertThat(items.bookmark(Item.of(), Item.of())).isPresent());
        assertThat(items.deleteAll(Item.of("a"))).isEqualTo(2);
    }

    @Test
    void outsideATransactionWritesCommitByThemselvesAndAreRetried() {
        IntStream.range(0, 300).parallel().forEach(i -> counter.increment());
        template.global("copy").merge(counter);
        PathTree tree = PathTree.of(template.items(), "tree");
        tree.at("a").set(1);
        tree.at("a").moveTo(tree.at("b"));

        assertThat(template.global("copy").get()).contains(300L);
        assertThat(tree.children()).containsExactly(tree.at("b"));
    }

    @Test
    void outsideATransactionAStreamHoldsOneSnapshotUntilItIsClosed() throws IOException {
        file.set(OLD);
        counter.at(1).set(1);
        try (InputStream in = file.inputStream();
                Stream<Global> children = counter.children()) {
            assertThat(in.read()).isEqualTo(1);
            file.set(NEW);
            counter.at(2).set(2);

            assertThat(in.readAllBytes()).containsExactly(2, 3);
            assertThat(children).containsExactly(counter.at(1));
        }

        assertThat(database.statistics().openSnapshots()).isZero();
    }

    @Test
    void aCopyThatLosesAConflictIsNotRunAgainOnTheRestOfItsStream() {
        InputStream racing = atItsEnd(() ->
                database.write(tx -> BinaryLargeObject.of(tx, Item.of("file")).set(OLD)));

        assertThatThrownBy(() -> file.copyFrom(racing)).isInstanceOf(ConcurrencyFailureException.class);
        assertThat(file.inputStream()).hasBinaryContent(OLD);
    }

    @Test
    void anOutputStreamAndABookmarkNeedATransaction() {
        assertThatThrownBy(file::outputStream)
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("use copyFrom");
        assertThatThrownBy(() -> ChainedItems.of(template.items(), "a").bookmark(Item.of(), Item.of()))
                .hasMessageContaining("use scan");
        assertThat(file.exists()).isFalse();

        inTransaction(() -> {
            try (OutputStream out = file.outputStream()) {
                out.write(NEW);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        assertThat(file.inputStream()).hasBinaryContent(NEW);
    }

    @Test
    void aTemplateOfThePastHandsOutThePast() {
        file.set(OLD);
        LarchTemplate past = template.asOf(lastCommit());
        file.set(NEW);

        assertThat(past.binaryLargeObject(Item.of("file")).inputStream()).hasBinaryContent(OLD);
        assertThatThrownBy(() -> past.global("counter").increment()).hasMessageContaining("cannot be changed");
    }

    private List<Long> sizes(MutableItemSpace items) {
        return List.of(
                items.count(Item.of()),
                (long) JsonDocument.of(template.global("json")).size(),
                template.characterLargeObject(Item.of()).length(),
                EditableText.of(items, "a").size(),
                PathTree.of(items, "a").size(),
                ItemSet.of(items, Item.of()).size(),
                Relation.of(items, "a").size(),
                PackedItems.of(items, "a").count(Item.of()),
                ChainedItems.of(items, "a").count(Item.of()),
                RecordTable.of(items, "a").size());
    }

    /** Returns a stream of a few bytes that runs an action when it has given them. */
    private static InputStream atItsEnd(Runnable action) {
        return new ByteArrayInputStream(NEW) {
            @Override
            public synchronized long transferTo(OutputStream out) throws IOException {
                long count = super.transferTo(out);
                if (count > 0) {
                    action.run();
                }
                return count;
            }
        };
    }
}
