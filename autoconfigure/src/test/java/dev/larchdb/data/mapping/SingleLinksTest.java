package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;

class SingleLinksTest extends WithTemplate {
    @Entity
    static class Person {
        @Id
        Long id;

        String name;

        @Link
        Person boss;

        @Link
        Passport passport;
    }

    @Entity
    static class Passport {
        @Id
        Long id;

        @Inverse("passport")
        Person holder;
    }

    @Test
    void aLinkSavesTheLinkAndNotTheTarget() {
        Person boss = template.save(new Person());
        Person person = new Person();
        person.boss = boss;
        boss.name = "unsaved";

        Person loaded = reload(template.save(person));

        assertThat(loaded.boss.id).isEqualTo(boss.id);
        assertThat(loaded.boss.name).isNull();
    }

    @Test
    void eachLoadIsFreshAndCyclesCloseWithinOne() {
        Person a = new Person();
        Person b = new Person();
        a.boss = b;
        b.boss = a;
        template.saveAll(List.of(a, b));

        Person loaded = reload(a);
        List<Person> all = template.findAll(Person.class);

        assertThat(loaded.boss.boss).isSameAs(loaded).isNotSameAs(a).isNotSameAs(reload(a));
        assertThat(all.get(0).boss).isSameAs(all.get(1));
    }

    @Entity
    record Step(@Id Long id, @Link Step previous) {}

    @Test
    void aLongChainDoesNotOverflowTheStack() {
        List<Step> steps = new ArrayList<>();
        for (long id = 1; id <= 20_000; id++) {
            steps.add(new Step(id, id == 1 ? null : new Step(id - 1, null)));
        }
        template.saveAll(steps);

        int length = 0;
        for (Step step = template.findById(Step.class, 20_000).orElseThrow(); step != null; step = step.previous()) {
            length++;
        }
        assertThat(length).isEqualTo(20_000);
    }

    @Test
    void aCycleOfRecordsIsExplainedAndCanBeDeleted() {
        template.saveAll(List.of(new Step(1L, new Step(2L, null)), new Step(2L, new Step(1L, null))));

        assertThatThrownBy(() -> template.findById(Step.class, 1)).hasMessageContainingAll("Step.previous", "Ref");
        template.deleteById(Step.class, 2);
        assertThat(template.findAll(Step.class)).containsExactly(new Step(1L, null));
    }

    @Entity
    static class Hen {
        @Id
        final Long id;

        @Link
        final Egg egg;

        Hen(Long id, Egg egg) {
            this.id = id;
            this.egg = egg;
        }
    }

    @Entity
    record Egg(@Id Long id, @Inverse("egg") Hen hen) {}

    @Test
    void aCycleThroughConstructorsClosesFromEitherEnd() {
        template.save(new Hen(1L, template.save(new Egg(1L, null))));

        Hen hen = template.findById(Hen.class, 1).orElseThrow();
        Egg egg = template.findById(Egg.class, 1).orElseThrow();

        assertThat(hen.egg.hen()).isSameAs(hen);
        assertThat(egg.hen().egg).isSameAs(egg);
    }

    @Test
    void linkingToAnUnsavedOrDeletedEntityNamesTheProperty() {
        Person person = new Person();
        person.passport = new Passport();
        assertThatThrownBy(() -> template.save(person))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessage(
                        "Person.passport links to a Passport that has no id. Save the Passport first, or mark the link @Link(owned = true)."
                                + " To save it without owning it, use cascade = SAVE.");

        template.delete(template.save(person.passport));
        assertThatThrownBy(() -> template.save(person))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Person.passport");
        assertThat(template.count(Person.class)).isZero();
    }

    @Test
    void aOneToOneLinkMovesAndANullInverseChangesNothing() {
        Passport passport = template.save(new Passport());
        Person first = new Person();
        first.passport = passport;
        template.save(first);
        template.save(passport);
        assertThat(reload(passport).holder.id).isEqualTo(first.id);

        passport.holder = template.save(new Person());
        template.save(passport);

        assertThat(reload(first).passport).isNull();
        assertThat(reload(passport.holder).passport.id).isEqualTo(passport.id);
    }

    @Test
    void theLastSaveOfAToOneLinkWins() {
        Person person = template.save(new Person());
        Person other = reload(person);
        other.boss = person;
        template.save(other);

        assertThat(reload(template.save(person)).boss).isNull();
    }

    @Entity
    record Album(
            @Id Long id, String title, @Inverse("album") Set<Track> tracks) {}

    @Entity
    record Track(@Id Long id, @Link(required = true) Ref<Album> album) {}

    @Test
    void aRefHoldsTheIdAndLoadsOnDemand() {
        template.save(new Album(7L, "old", null));
        Track saved = template.save(new Track(null, Ref.of(Album.class, 7)));
        Track loaded = reload(saved);
        Album album = template.save(new Album(7L, "new", null));

        assertThat(loaded.album().isLoaded()).isFalse();
        assertThat(loaded.album().id()).isEqualTo(7L);
        assertThat(loaded.album())
                .isEqualTo(Ref.of(album))
                .hasSameHashCodeAs(Ref.of(album))
                .hasToString("Album#7");
        assertThat(loaded.album()).isNotEqualTo(Ref.of(Track.class, 7L)).isNotEqualTo(Ref.of(Album.class, 8L));
        assertThat(loaded.album().get().title()).isEqualTo("new");
        assertThat(saved.album().get().title()).isEqualTo("new");
        assertThat(template.ref(Album.class, 7).get()).isEqualTo(album);
    }

    @Test
    void recordsThatLinkToEachOtherCompareAndPrint() {
        Album album = template.save(new Album(1L, "a", null));
        template.save(new Track(2L, Ref.of(album)));

        assertThat(reload(album))
                .isEqualTo(album)
                .hasSameHashCodeAs(album)
                .hasToString("Album[id=1, title=a, tracks=[Track#2]]");
        assertThat(album.tracks().iterator().next()).hasToString("Track[id=2, album=Album#1]");
    }

    @Test
    void aRequiredLinkIsNeverNullAndKeepsItsTarget() {
        Album album = template.save(new Album(1L, "a", null));
        Track track = template.save(new Track(null, Ref.of(album)));
        Track loaded = reload(track);

        assertThatThrownBy(() -> template.save(new Track(null, null)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Track.album");
        assertThatThrownBy(() -> template.delete(album))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Track.album");
        album.tracks().clear();
        assertThatThrownBy(() -> template.save(album))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Track.album");

        template.deleteAll(List.of(album, track));
        assertThatThrownBy(() -> loaded.album().get())
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("Track.album", "Album 1");
    }
}
