package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** SQL has a row for each member of a collection, so transactions that change different members lose nothing. */
class ConcurrentCollectionsTest extends OnBothProviders {
    @Entity(name = "Post")
    static class Post {
        @Id
        long id;

        @ElementCollection
        Set<String> likes = new HashSet<>(Set.of("ann", "bo", "cy"));

        @ElementCollection
        Map<String, Integer> votes = new HashMap<>(Map.of("ann", 1, "bo", 1, "cy", 1));

        @ElementCollection
        Set<Mention> mentions = new HashSet<>();

        @ManyToMany
        @JoinTable(name = "reading")
        List<Reader> readers = new ArrayList<>();

        @OneToMany
        @JoinTable(name = "editing")
        List<Reader> editors = new ArrayList<>();
    }

    @Embeddable
    record Mention(@ManyToOne(optional = false) Reader reader, int line) {}

    @Entity(name = "Reader")
    static class Reader {
        @Id
        long id;
    }

    @Override
    protected void fill(EntityManager em) {
        em.persist(new Post());
        for (long id = 1; id <= 2; id++) {
            Reader reader = new Reader();
            reader.id = id;
            em.persist(reader);
        }
    }

    @Test
    void aMergeLeavesTheElementsThatItsDetachedEntityHasNotChanged() {
        Post unused = find(Post.class, 0L);
        Post changed = call(em -> {
            Post post = em.find(Post.class, 0L);
            assertThat(post.likes).hasSize(3);
            return post;
        });
        tx(em -> em.find(Post.class, 0L).likes.add("meanwhile"));
        changed.likes.remove("ann");

        tx(em -> em.merge(unused));
        tx(em -> em.merge(changed));

        tx(em -> assertThat(em.find(Post.class, 0L).likes).containsExactlyInAnyOrder("bo", "cy", "meanwhile"));
    }

    @Test
    void aConstantThatIsAssignedAgainReplacesTheElements() {
        Post post = new Post();
        post.id = 1;
        post.likes = Set.of();
        store(post);
        tx(em -> em.find(Post.class, 1L).likes.add("ann"));
        post.likes = Set.of();

        tx(em -> em.merge(post));

        tx(em -> assertThat(em.find(Post.class, 1L).likes).isEmpty());
    }

    @Test
    void changesToDifferentElementsAllStay() {
        overlap((em, turn) -> {
            Post post = em.find(Post.class, 0L);
            post.likes.add("new " + turn);
            post.likes.remove(turn == 1 ? "ann" : "bo");
            post.votes.put("new " + turn, 1);
            post.votes.compute(turn == 1 ? "ann" : "bo", (name, votes) -> turn == 1 ? null : (Integer) 5);
        });

        tx(em -> {
            Post post = em.find(Post.class, 0L);
            assertThat(post.likes).containsOnly("cy", "new 1", "new 2");
            assertThat(post.votes).isEqualTo(Map.of("bo", 5, "cy", 1, "new 1", 1, "new 2", 1));
        });
    }

    @Test
    void theEntitiesInBothTransactionsElementsCannotBeDeleted() {
        overlap((em, turn) -> em.find(Post.class, 0L).mentions.add(new Mention(em.find(Reader.class, turn), 7)));

        tx(em -> assertThat(em.find(Post.class, 0L).mentions).hasSize(2));
        assertViolates(
                em -> em.createQuery("delete from Reader r where r.id = 2").executeUpdate());
    }

    @Test
    void membersThatAreAddedToAListWithoutAnOrderAllStay() {
        overlap((em, turn) -> {
            Post post = em.find(Post.class, 0L);
            post.readers.add(em.find(Reader.class, turn));
            post.editors.add(em.find(Reader.class, turn));
        });

        tx(em -> {
            Post post = em.find(Post.class, 0L);
            assertThat(post.readers).extracting(reader -> reader.id).containsExactlyInAnyOrder(1L, 2L);
            assertThat(post.editors).extracting(reader -> reader.id).containsExactlyInAnyOrder(1L, 2L);
        });
    }

    /** Runs the whole of a second transaction between the changes of a first and its commit. */
    private void overlap(BiConsumer<EntityManager, Long> change) {
        tx(first -> {
            change.accept(first, 1L);
            tx(second -> change.accept(second, 2L));
        });
    }
}
