package dev.larchdb.data.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.differential.Store.*;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each place where the manual says that Larch differs, with what Hibernate does there. */
class DifferencesTest {
    private final Panel panel = new Panel();

    @BeforeEach
    void fill() {
        panel.begin();
        panel.save(() -> {
            Artist artist = named(new Artist(), 1, "a");
            artist.address = new Address(null, null);
            Track track = named(new Track(), 1, "a");
            track.marks = Arrays.asList(1, null, 3);
            track.price = new BigDecimal("0.99");
            track.live = true;
            track.bytes = BigInteger.valueOf(3);
            Song song = named(new Song(), 2, "b");
            song.verses = 3;
            Playlist playlist = named(new Playlist(), 1, "c");
            playlist.tracks = List.of(track, song, track);
            Sale sale = named(new Sale(), 1, "d");
            sale.track = track;
            return List.of(artist, track, song, playlist, sale);
        });
    }

    @AfterEach
    void close() {
        panel.close();
    }

    @Test
    void anUpdateRaisesTheVersion() {
        change("update Playlist p set p.name = 'd'");
        differs("select p.revision from Playlist p", "Integer 0", "Integer 1");
    }

    @Test
    void anUpdateKeepsAllDigitsOfADecimal() {
        change("update Track t set t.price = t.price / 4");
        differs("select t.price from Track t where t.id = 1", "BigDecimal 0.25", "BigDecimal 0.2475");
    }

    @Test
    void aDeleteUnlinksWhatItDeletes() {
        Question delete = new Question("delete from Track t where t.id = 1");
        assertThat(panel.hibernate.answer(delete).refusal()).contains("Referential integrity");
        assertThat(panel.indexed.answer(delete).rows()).containsExactly("Long 1");
        assertThat(panel.indexed
                        .answer(new Question("select s.track.id from Sale s"))
                        .rows())
                .containsExactly("null");
    }

    @Test
    void aDeleteTestsTheCollectionsThatAnEntityHad() {
        differs("delete from Playlist p where p.tracks is not empty", "Long 0", "Long 1");
    }

    @Test
    void theInverseOfAListHasEachOwnerOnce() {
        differs("select count(p) from Track t join t.playlists p where t.id = 1", "Long 2", "Long 1");
    }

    @Test
    void aNullElementIsAnElement() {
        differs(
                "select m from Track t join t.marks m order by index(m)",
                "Integer 1, Integer 3",
                "Integer 1, null, Integer 3");
    }

    @Test
    void anEmbeddedValueOfNullsIsNotNull() {
        differs("select count(a) from Artist a where a.address is null", "Long 1", "Long 0");
    }

    @Test
    void intersectBindsTighterThanUnion() {
        differs(
                "select p.name from Playlist p union select t.name from Track t intersect select a.name from Artist a",
                "'a'",
                "'a', 'c'");
    }

    @Test
    void anOrderAndALimitAfterAUnionApplyToAllOfIt() {
        differs(
                "select p.name from Playlist p union all select t.name from Track t order by 1 limit 1",
                "'c', 'a'",
                "'a'");
    }

    @Test
    void treatInAConditionDropsNoOtherSubtype() {
        differs(
                "select count(*) from Playlist p join p.tracks t where treat(t as Song).verses > 0 or t.live = true",
                "Long 1",
                "Long 3");
    }

    @Test
    void treatInAJoinAlwaysDropsOtherSubtypes() {
        differs(
                "select count(l), max(s.gain) from Sale l join treat(l.track as Song) s where l.track.name = 'a'",
                "(Long 1, null)",
                "(Long 0, null)");
    }

    @Test
    void aPathIsAnInnerJoinEvenIfALeftJoinsConditionNamesItsLink() {
        differs(
                "select t.id, s.track.name from Track t left join Sale s on s.track = t order by t.id",
                "(Long 1, 'a'), (Long 2, null)",
                "(Long 1, 'a')");
    }

    @Test
    void aChoiceBetweenAWholeNumberAndAFractionIsNotRounded() {
        differs("select coalesce(t.seconds, t.price) from Track t where t.id = 1", "Integer 1", "BigDecimal 0.99");
    }

    @Test
    void aBigIntegerDividesAsOtherWholeNumbersDo() {
        differs("select count(t) from Track t where t.bytes / 2 = 1", "Long 0", "Long 1");
    }

    @Test
    void aBooleanIsCastToLowerCase() {
        differs("select cast(t.live as String) from Track t where t.id = 1", "'TRUE'", "'true'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select a from Track t right join t.album a",
                "select t from Track t where (t.seconds, t.disc) = (1, 2)",
                "select a.ratings['a'] from Album a",
                "select elements(t.tags) from Track t",
                "select d.n from (select t.name as n from Track t) d",
                "select row_number() over (order by t.id) from Track t",
                "insert into Profile (id, name) values (1, 'a')",
                "select function('soundex', t.name) from Track t"
            })
    void theRestOfHibernatesLanguageIsRefusedWithItsPlace(String text) {
        assertThat(panel.hibernate.answer(new Question(text)).refusal()).isNull();
        assertThat(panel.indexed.answer(new Question(text)).refusal()).contains("At line 1, column");
    }

    private void change(String text) {
        assertThat(panel.ask(new Question(text)).refusal()).isNull();
    }

    private void differs(String text, String inHibernate, String inLarch) {
        assertThat(show(panel.hibernate.answer(new Question(text))))
                .as("Hibernate")
                .isEqualTo(inHibernate);
        assertThat(show(panel.indexed.answer(new Question(text)))).as("Larch").isEqualTo(inLarch);
    }

    private static String show(Answer answer) {
        return answer.refused() ? answer.refusal() : String.join(", ", answer.rows());
    }

    private static <T extends Named> T named(T entity, long id, String name) {
        entity.id = id;
        entity.name = name;
        return entity;
    }
}
