package dev.larchdb.data.mapping;

import static dev.larchdb.data.annotation.Cascade.DELETE;
import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.Entities;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.callback.EntityCallbacks;

/** Saves and deletes that pass along links which own nothing. */
class CascadesTest extends WithTemplate {
    @Entity
    static class Post {
        @Id
        Long id;

        @Version
        Long version;

        String title;

        @Inverse(
                value = "post",
                cascade = {SAVE, DELETE})
        List<Comment> comments = new ArrayList<>();

        @Link(cascade = SAVE)
        Set<Tag> tags = new HashSet<>();

        @Link(cascade = DELETE)
        Set<Image> images = new HashSet<>();

        @Link(cascade = {SAVE, DELETE})
        Image cover;

        @Link(foreignKey = true)
        Tag topic;
    }

    @Entity
    static class Comment {
        @Id
        Long id;

        @Version
        Long version;

        String text;

        @Link
        Post post;

        static Comment of(String text) {
            Comment comment = new Comment();
            comment.text = text;
            return comment;
        }
    }

    @Entity
    static class Reply extends Comment {
        @Link(cascade = {SAVE, DELETE})
        Image image;
    }

    @Entity
    static class Tag {
        @Id
        Long id;

        String name;
    }

    @Entity
    static class Image {
        @Id
        Long id;
    }

    interface Posts extends LarchRepository<Post, Long> {
        long deleteByTitle(String title);

        @Modifying
        @Query("delete from Post p where p.title = :title")
        int purge(String title);
    }

    private final LarchRepositoryFactory factory = new LarchRepositoryFactory(template);
    private final Posts posts = factory.getRepository(Posts.class);

    @AfterEach
    void theDatabaseIsSound() {
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aNewMemberOfAnInverseIsSavedAndLinksBack() {
        Post post = post("a", "b");

        assertThat(post.comments).allSatisfy(comment -> {
            assertThat(comment.post).isSameAs(post);
            assertThat(comment.version).isZero();
        });
        post.comments.get(0).text = "edited";
        posts.save(post);
        assertThat(reload(post).comments).extracting(each -> each.text).containsExactly("edited", "b");
    }

    @Test
    void whatIsTakenOutStays() {
        Post post = post("a", "b");
        post.cover = new Image();
        posts.save(post);

        Comment taken = post.comments.remove(0);
        post.cover = null;
        posts.save(post);
        posts.delete(post);

        assertThat(reload(taken).post).isNull();
        assertThat(template.count(Comment.class)).isOne();
        assertThat(template.count(Image.class)).isOne();
    }

    @Test
    void onlyNewAndEditedTargetsAreWrittenAndCalledBack() {
        template.register(Reply.class);
        Post post = reload(post("a", "b"));
        List<Comment> comments = List.copyOf(post.comments);
        Comment other = reload(comments.get(1));
        other.text = "meanwhile";
        template.save(other);
        List<String> called = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(new BeforeSaveCallback<Comment>() {
            @Override
            public Comment onBeforeSave(Comment comment) {
                called.add(comment.text + " of " + comment.post.title);
                return comment;
            }
        }));

        comments.get(0).text = "edited";
        post.comments.add(Comment.of("c"));
        posts.save(post);

        assertThat(called).containsExactlyInAnyOrder("edited of t", "c of t");
        assertThat(reload(post).comments).extracting(each -> each.text).containsExactly("edited", "meanwhile", "c");
    }

    @Test
    void aSharedTargetThatWasLoadedAloneIsWrittenOnlyIfEdited() {
        Tag tag = reload(template.save(new Tag()));
        Tag renamed = reload(tag);
        renamed.name = "java";
        template.save(renamed);
        Post first = new Post();
        Post second = new Post();
        first.tags.add(tag);
        second.tags.add(tag);

        posts.saveAll(List.of(first, second));
        assertThat(reload(tag).name).isEqualTo("java");

        tag.name = "kotlin";
        posts.save(first);
        posts.delete(first);
        assertThat(reload(second).tags).extracting(each -> each.name).containsExactly("kotlin");
    }

    @Test
    void aStaleMemberFailsTheWholeSave() {
        Post post = post("a");
        Comment other = reload(post.comments.get(0));
        other.text = "meanwhile";
        template.save(other);

        post.title = "new";
        post.comments.get(0).text = "stale";

        assertThatThrownBy(() -> posts.save(post)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(reload(post).title).isEqualTo("t");
    }

    @Test
    void aMemberThatWasLoadedFirstIsSavedThroughItsHolder() {
        Comment comment = reload(post("a").comments.get(0));

        comment.text = "edited";
        posts.save(comment.post);

        assertThat(reload(comment).text).isEqualTo("edited");
    }

    @Test
    void aMemberMovesFromEitherSideAndStaysCurrent() {
        Post from = post("a", "b");
        Post to = post();
        Comment added = from.comments.get(0);
        Comment pointed = from.comments.get(1);

        to.comments.add(added);
        posts.save(to);
        pointed.post = to;
        posts.save(from);
        added.text = "edited";
        posts.save(to);

        assertThat(from.comments).isEmpty();
        assertThat(reload(to).comments).extracting(each -> each.text).containsExactly("edited", "b");
    }

    @Test
    void aRollbackLeavesTheGraphReadyToBeSavedAgain() {
        Post post = new Post();
        Comment comment = Comment.of("a");
        post.comments.add(comment);

        rolledBack(() -> posts.save(post));
        assertThat(comment.id).isNull();
        assertThat(comment.post).isNull();

        posts.save(post);
        assertThat(reload(comment).post.id).isEqualTo(post.id);
    }

    @Test
    void deletingAloneSavesNothing() {
        Post post = new Post();
        post.images.add(new Image());

        assertThatThrownBy(() -> posts.save(post))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("cascade = SAVE");
    }

    @Test
    void everyWayOfDeletingCascades() {
        List<Consumer<Post>> ways = List.of(
                posts::delete,
                post -> posts.deleteById(post.id),
                post -> posts.deleteAll(),
                post -> posts.deleteByTitle("t"),
                post -> posts.purge("t"),
                post -> template.query(Post.class).delete(),
                post -> database.write(tx -> Entities.of(tx).delete("Post", post.id)));
        for (Consumer<Post> way : ways) {
            Post post = post("a");
            Reply reply = new Reply();
            reply.image = new Image();
            post.comments.add(reply);
            post.cover = new Image();
            post.images.add(template.save(new Image()));
            post.tags.add(new Tag());
            posts.save(post);
            assertThat(template.count(Image.class)).isEqualTo(3);

            way.accept(post);

            assertThat(template.count(Comment.class)).isZero();
            assertThat(template.count(Image.class)).isZero();
        }
        assertThat(template.count(Tag.class)).isEqualTo(ways.size());
    }

    @Test
    void aForeignKeyMayBeNullAndProtectsItsTarget() {
        Post post = post();
        Tag topic = template.save(new Tag());
        post.topic = topic;
        posts.save(post);

        assertThatThrownBy(() -> template.delete(topic))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Post.topic is a foreign key");

        post.topic = null;
        posts.save(post);
        template.delete(topic);
        assertThat(template.count(Tag.class)).isZero();
    }

    @Entity
    static class Node {
        @Id
        Long id;

        @Link(cascade = {SAVE, DELETE})
        Node next;

        @Inverse(
                value = "next",
                cascade = {SAVE, DELETE})
        Node previous;
    }

    @Test
    void aLongRingIsSavedAndDeletedWhole() {
        Node first = new Node();
        Node last = first;
        for (int i = 1; i < 5_000; i++) {
            last.previous = new Node();
            last = last.previous;
        }
        last.previous = first;

        template.save(first);
        assertThat(template.count(Node.class)).isEqualTo(5_000);
        assertThat(reload(first).next.id).isEqualTo(last.id);

        template.delete(last);
        assertThat(template.count(Node.class)).isZero();
    }

    @Entity
    record Country(@Id Long id, String name) {}

    @Entity
    record Customer(
            @Id Long id,
            @Link(cascade = SAVE) Country country,
            @Inverse(value = "customer", cascade = SAVE) Ref<Card> card) {}

    @Entity
    record Card(@Id Long id, @Link(cascade = SAVE) Customer customer) {}

    @Entity
    record Invoice(
            @Id Long id,
            @Link(cascade = SAVE) Customer customer,

            @Inverse(
                    value = "invoice",
                    cascade = {SAVE, DELETE})
            Set<Item> items) {}

    @Entity
    record Item(
            @Id Long id,
            @Version Long version,
            int amount,
            @Link(required = true) Ref<Invoice> invoice) {}

    interface Invoices extends LarchRepository<Invoice, Long> {}

    @Test
    void recordsComeBackWithTheirIdsAndLinks() {
        Invoices invoices = factory.getRepository(Invoices.class);
        Invoice saved = invoices.save(new Invoice(null, null, Set.of(new Item(null, null, 5, null))));
        Item item = saved.items().iterator().next();
        assertThat(item.invoice().id()).isEqualTo(saved.id());

        saved.items().remove(item);
        saved.items().add(new Item(item.id(), item.version(), 6, item.invoice()));
        invoices.save(saved);
        assertThat(reload(item).amount()).isEqualTo(6);

        saved.items().clear();
        assertThatThrownBy(() -> invoices.save(saved)).hasMessageContaining("Item.invoice is required");
        invoices.deleteById(saved.id());
        assertThat(template.count(Item.class)).isZero();
    }

    @Test
    void savingTheCopiesOfRecordsAgainInsertsNothing() {
        Customer customer = new Customer(null, new Country(null, "Peru"), Ref.of(new Card(null, null)));

        List<Object> saved = template.saveAll(List.of(customer, new Invoice(null, customer, Set.of())));
        template.save(saved.get(1));
        template.save(((Customer) saved.get(0)).card().get());

        assertThat(((Invoice) saved.get(1)).customer()).isSameAs(saved.get(0));
        assertThat(List.of(Country.class, Customer.class, Card.class))
                .allSatisfy(type -> assertThat(template.count(type)).isOne());
    }

    @Entity
    static class Animal {
        @Id
        Long id;
    }

    @Entity
    static class Dog extends Animal {
        @Inverse(value = "animal", cascade = DELETE)
        Set<Visit> visits;
    }

    @Entity
    record Visit(@Id Long id, @Link Animal animal) {}

    @Test
    void aDeleteCannotCascadeForOnlySomeOfALinksTargets() {
        assertThatThrownBy(() -> template.register(Dog.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Dog.visits", "Declare the inverse in Animal");
    }

    private Post post(String... comments) {
        Post post = new Post();
        post.title = "t";
        for (String text : comments) {
            post.comments.add(Comment.of(text));
        }
        return posts.save(post);
    }
}
