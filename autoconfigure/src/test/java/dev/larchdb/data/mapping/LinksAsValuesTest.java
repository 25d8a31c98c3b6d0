package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.AccessType;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** Lazy collections and Refs can stand where plain values stood. */
class LinksAsValuesTest extends WithTemplate {
    @Entity
    record Tag(@Id Long id) {}

    @Entity
    static class Post {
        @Id
        Long id;

        @Version
        Long version;

        @Link
        Set<Tag> tags = new HashSet<>();

        @Link
        List<Tag> ranking = new ArrayList<>();
    }

    @Test
    void theVersionRisesExactlyWhenTheMembersChange() {
        List<Tag> tags = template.saveAll(List.of(new Tag(1L), new Tag(2L)));
        Post post = template.save(new Post());
        Random random = new Random(7);
        for (int round = 0; round < 300; round++) {
            List<Object> before = List.of(Set.copyOf(post.tags), List.copyOf(post.ranking));
            long version = post.version;
            List<Tag> some =
                    random.ints(random.nextInt(3), 0, 2).mapToObj(tags::get).toList();
            switch (random.nextInt(6)) {
                case 0 -> post.tags = new HashSet<>(some);
                case 1 -> post.ranking = some;
                case 2 -> post.tags.addAll(some);
                case 3 -> post.tags.removeAll(some);
                case 4 -> post.ranking.addAll(some);
                default -> Collections.reverse(post.ranking);
            }
            List<Object> after = List.of(Set.copyOf(post.tags), List.copyOf(post.ranking));

            template.save(post);

            assertThat(post.version).as("round " + round).isEqualTo(version + (before.equals(after) ? 0 : 1));
            assertThat(List.<Object>of(Set.copyOf(reload(post).tags), List.copyOf(reload(post).ranking)))
                    .isEqualTo(after);
        }
    }

    @Entity
    record Code(@Id String id) {}

    @Entity
    record Shelf(
            @Id Long id,
            @Link Set<Code> set,
            @Link List<Code> list,
            @Link Set<Ref<Small>> refs) {}

    @Entity
    record Small(@Id Integer id, String name) {}

    @Entity
    record Box(
            @Id Long id,
            @Link Set<Small> set,
            @Link List<Small> list,
            @Link Set<Shelf> shelves) {}

    @Test
    void aLazyCollectionHashesAsThePlainOneThatItEquals() {
        List<Code> codes = template.saveAll(List.of(new Code("a"), new Code("b")));
        List<Small> smalls = template.saveAll(List.of(new Small(-1, "x"), new Small(2, "y")));
        Shelf shelf = new Shelf(1L, Set.copyOf(codes), codes, Set.of(Ref.of(smalls.get(0))));
        Box box = new Box(1L, Set.copyOf(smalls), smalls, Set.of(shelf));
        template.saveAll(List.of(shelf, box));

        assertThat(reload(shelf)).isEqualTo(shelf).hasSameHashCodeAs(shelf);
        assertThat(reload(box)).isEqualTo(box).hasSameHashCodeAs(box);
        assertThat(new HashSet<>(Set.of(box.set()))).contains(reload(box).set());
    }

    @Entity
    static class Person {
        @Id
        Long id;

        String name;

        @Link
        Set<Person> friends = new HashSet<>();

        @Override
        public boolean equals(Object other) {
            return other instanceof Person that && name.equals(that.name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    @Entity
    static class Node {
        @Id
        Long id;

        @Link
        Set<Node> next = new HashSet<>();

        @Override
        public boolean equals(Object other) {
            return other instanceof Node that && id.equals(that.id) && next.equals(that.next);
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, next);
        }
    }

    @Test
    void alsoInACycleOfLinksThatTheMembersHashDoesNotFollow() {
        Person person = new Person();
        person.name = "Ann";
        person.friends.add(person);

        Set<Person> friends = reload(template.save(person)).friends;

        assertThat(friends).isEqualTo(Set.of(person)).hasSameHashCodeAs(Set.of(person));
    }

    @Test
    void aHashThatFollowsACycleEnds() {
        Node one = template.save(new Node());
        Node other = template.save(new Node());
        one.next.add(other);
        other.next.add(one);
        template.saveAll(List.of(one, other));

        assertThat(reload(one)).isEqualTo(one).hasSameHashCodeAs(one);
    }

    @Entity
    static class Twin {
        @Id
        Long id;

        @Link
        Twin twin;

        @Override
        public boolean equals(Object other) {
            return other instanceof Twin that && id.equals(that.id);
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, twin);
        }
    }

    @Entity
    record Family(@Id Long id, @Link List<Twin> twins) {}

    @Test
    void aCollectionHashesEvenIfItsMembersOwnHashNeverEnds() {
        Twin one = template.save(new Twin());
        one.twin = one;
        Family family = template.save(new Family(null, List.of(template.save(one))));

        assertThat(reload(family)).hasSameHashCodeAs(reload(family));
    }

    @Entity
    static class Part {
        @Id
        long id;
    }

    @Entity
    record Kit(@Id Long id, @Link(owned = true) Set<Ref<Part>> parts) {}

    @Test
    void newEntitiesWithPrimitiveIdsAreToldApart() {
        Set<Ref<Part>> parts = new HashSet<>(List.of(Ref.of(new Part()), Ref.of(new Part())));

        assertThat(parts).allSatisfy(part -> assertThat(part.id()).isNull());
        assertThat(reload(template.save(new Kit(null, parts))).parts()).hasSize(2);
    }

    @Entity
    static class Padded {
        @Id
        @AccessType(AccessType.Type.PROPERTY)
        String id;

        public String getId() {
            return id.strip();
        }

        public void setId(String id) {
            this.id = id;
        }
    }

    @Test
    void aRefReadsAnIdAsASaveDoes() {
        Padded padded = new Padded();
        padded.id = " a ";

        assertThat(Ref.of(template.save(padded))).isEqualTo(Ref.of(Padded.class, "a"));
        assertThat(template.existsById(Padded.class, "a")).isTrue();
    }
}
