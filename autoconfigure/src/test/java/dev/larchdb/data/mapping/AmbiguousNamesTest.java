package dev.larchdb.data.mapping;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.error.SchemaException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Sort;
import org.springframework.data.mapping.MappingException;

/** A query means what a load gives, even where a stored name could mean something else. */
class AmbiguousNamesTest extends WithTemplate {
    @Entity
    record Album(@Id Long id, @Inverse("album") Set<Track> tracks) {}

    @Entity
    record Track(@Id Long id, String name, @Link Ref<Album> album) {}

    @Entity(name = "Track")
    record BareTrack(@Id Long id) {}

    @Entity(name = "Album")
    record HadTheLink(@Id Long id, @Link Set<BareTrack> tracks) {}

    @Entity(name = "Album")
    record HadAValue(@Id Long id, @Indexed List<String> tracks) {}

    @Entity(name = "Album")
    record HadAnotherInverse(@Id Long id, @Inverse("disc") Set<DiscTrack> tracks) {}

    @Entity(name = "Track")
    record DiscTrack(@Id Long id, @Link HadAnotherInverse disc) {}

    @ParameterizedTest
    @ValueSource(classes = {HadTheLink.class, HadAValue.class, HadAnotherInverse.class})
    void anInverseIsNotTakenForWhatHadItsNameBefore(Class<?> earlier) {
        start(earlier);
        template.saveAll(
                List.of(new Album(1L, null), new Album(2L, null), new Track(3L, "Pier", Ref.of(Album.class, 1L))));

        assertThat(count(template, Album.class, where("tracks.name").is("Pier")))
                .isOne();
        assertThat(count(
                        template,
                        Album.class,
                        new Criteria.Some("tracks", where("album").is(1L))))
                .isOne();
        assertThat(count(template, Track.class, where("album.tracks.name").is("Pier")))
                .isOne();
        assertThat(template.query(Album.class).where(where("tracks").isEmpty()).delete())
                .isOne();
        assertThat(template.findAll(Album.class)).extracting(Album::id).containsExactly(1L);
    }

    @Test
    void aQueryWithoutClassesRefusesAnInverseNameThatTwoLinksHave() {
        start(HadAnotherInverse.class);
        start(Album.class);

        assertThatThrownBy(() ->
                        database.write(Query.from("Album").where(where("tracks").isEmpty())::delete))
                .isInstanceOf(SchemaException.class)
                .hasMessageContainingAll("Track.disc", "Track.album");
    }

    @Test
    void aPropertyThatAMigrationHasDroppedIsNotTakenForNull() {
        template.save(new Track(1L, "Pier", null));
        database.write(transaction -> Schema.of(transaction).dropAttribute("Track", "name"));

        assertThatThrownBy(() -> template.query(Track.class)
                        .where(where("name").isNull())
                        .delete())
                .hasMessageContaining("Track.name");
        assertThat(template.count(Track.class)).isOne();
    }

    @Entity
    static class Person {
        @Id
        Long id;
    }

    @Entity
    static class Author extends Person {
        @Inverse("author")
        Set<Book> books;
    }

    @Entity
    static class Editor extends Person {
        @Inverse("editor")
        Set<Book> books;
    }

    @Entity
    record Book(@Id Long id, @Link Person author, @Link Person editor) {}

    @Test
    void twoSubclassesMayGiveOneNameToDifferentInverses() {
        LarchTemplate started = start(Author.class, Editor.class);
        started.save(new Book(1L, started.save(new Author()), started.save(new Editor())));

        assertThat(count(started, Author.class, where("books.id").is(1L))).isOne();
        assertThat(count(started, Editor.class, where("books.id").is(1L))).isOne();
    }

    record Place(
            String city,

            @Attribute(name = "zip.code") @Indexed(unique = true)
            String zip) {}

    @Entity
    record Parcel(
            @Id @Attribute(name = "parcel.no") Long id,
            @Attribute(name = "ship.city") @Indexed String port,
            Place ship,
            @Attribute(name = "sent.with") @Link Ref<Parcel> companion,

            @Attribute(name = "sent.along") @Inverse("companion")
            Set<Parcel> followers) {}

    private void saveParcels() {
        template.save(new Parcel(1L, "Oslo", new Place("Rome", "00100"), null, null));
        template.save(new Parcel(2L, "Rome", new Place("Oslo", "0150"), Ref.of(Parcel.class, 1L), null));
    }

    private List<Long> parcels(Criteria criteria) {
        return template.query(Parcel.class).where(criteria).list().stream()
                .map(Parcel::id)
                .toList();
    }

    @Test
    void anyStoredNameMayContainADot() {
        saveParcels();

        assertThat(parcels(where("port").is("Oslo"))).containsExactly(1L);
        assertThat(parcels(where("ship.city").is("Oslo"))).containsExactly(2L);
        assertThat(parcels(where("companion.ship.zip").is("00100"))).containsExactly(2L);
        assertThat(parcels(where("followers.id").is(2L))).containsExactly(1L);
        assertThat(template.query(Parcel.class).orderBy(Sort.by("ship.city")).list())
                .extracting(Parcel::id)
                .containsExactly(2L, 1L);
        assertThat(template.query(Parcel.class)
                        .where(where("ship.zip").is("0150"))
                        .explain())
                .contains("index Parcel");
        assertThatThrownBy(() -> template.save(new Parcel(3L, "", new Place("", "0150"), null, null)))
                .isInstanceOf(DuplicateKeyException.class);

        template.query(Parcel.class).where(where("id").is(1L)).update(Update.set("port", "Bergen"));

        assertThat(parcels(where("port").is("Bergen").and(where("ship.city").is("Rome"))))
                .containsExactly(1L);
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aQueryWithoutClassesReadsNamesWithDotsAsIndexesDo() {
        saveParcels();

        assertThat(stored(where("ship.city").is("Oslo"))).containsExactly(1L);
        assertThat(stored(where("sent.with.ship.zip.code").is("00100"))).containsExactly(2L);
        assertThat(stored(where("sent.along.parcel.no").is(2L))).containsExactly(1L);
    }

    private List<Object> stored(Criteria criteria) {
        return database.read(Query.from("Parcel").where(criteria)::ids);
    }

    record Town(@Indexed String city) {}

    @Entity(name = "Parcel")
    record Nested(@Id Long id, Town ship) {}

    @Entity(name = "Parcel")
    record Both(
            @Id Long id,
            Town ship,
            @Attribute(name = "ship.city") String port) {}

    @Test
    void anIndexIsBuiltAgainWhenANewAttributeTakesOverItsPath() {
        start(Nested.class).save(new Nested(1L, new Town("Oslo")));
        LarchTemplate next = start(Both.class);

        assertThat(count(next, Both.class, where("port").is("Oslo"))).isZero();
        assertThat(count(next, Both.class, where("ship.city").is("Oslo"))).isOne();
        assertThat(database.verify()).isEmpty();
    }

    record UniqueTown(@Indexed(unique = true) String city) {}

    @Entity(name = "Parcel")
    record UniqueNested(@Id Long id, UniqueTown ship) {}

    @Test
    void aUniqueIndexThatWouldGuardAnotherAttributeIsRefused() {
        start(Both.class);

        assertThatThrownBy(() -> start(UniqueNested.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("UniqueNested.ship.city", "Rename or drop");
    }
}
