package dev.larchdb.engine.transfer.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.typing.Completions;
import dev.larchdb.engine.jpql.internal.typing.Script;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** In these texts a bar stands for the cursor. */
class CompletionTest {
    private final LarchDatabase db = LarchDatabase.inMemory();

    @BeforeEach
    void defineTheSchema() {
        db.write(tx -> Schema.of(tx)
                .define(
                        EntityDefinition.of("Album")
                                .with("title", Scalar.STRING)
                                .with("top 10", Scalar.BOOLEAN),
                        EntityDefinition.of("Track")
                                .with("name", Scalar.STRING)
                                .with("studio", new ValueType.Embedded(Map.of("city", Scalar.STRING)))
                                .with("audio", LargeObject.BINARY)
                                .with("album", Link.toOne("Album").withInverse("tracks"))));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void offersTypesWhereAFromClauseTakesOne() {
        assertThat(offered("from |")).containsExactly("Album", "Track", "larch.Commit");
        assertThat(offered("UPDATE tr|")).containsExactly("Track");
        assertThat(offered("select t from Track t, al|")).containsExactly("Album");
        assertThat(offered("from larch.c|")).containsExactly("Commit");
    }

    @Test
    void offersAttributesAlongPathsAlsoOfAliasesThatAreDeclaredLater() {
        assertThat(offered("select t.| from Track t")).containsExactly("id", "name", "studio", "album");
        assertThat(offered("select '🌲', t.album.t| from Track as t")).containsExactly("title", "`top 10`", "tracks");
        assertThat(offered("from Album a left join a.tracks x where x.studio.|"))
                .containsExactly("city");
        assertThat(offered("from Track where nam|")).containsExactly("name");
        assertThat(offered("from larch.Commit c where c.n|")).containsExactly("number", "note");
        assertThat(offered("from Track t where t.audio.|")).isEmpty();
    }

    @Test
    void offersKeywordsAndFunctionsButNothingWithinQuotesOrComments() {
        assertThat(offered("from Track t whe|")).containsExactly("when", "where");
        assertThat(offered("select upp|")).containsExactly("upper");
        assertThat(offered("from Track t where t.name = 'from |")).isEmpty();
        assertThat(offered("/* from |")).isEmpty();
    }

    @Test
    void anyTextCanBeCompletedAtAnyPlace() {
        String[] parts = "from ,Track ,t,.,join ,`,',\",/*,*/,🌲,album,as ,(,:,;,1, ,\n,larch,select ".split(",", -1);
        Random random = new Random(4);
        for (int i = 0; i < 2_000; i++) {
            String text = random.ints(random.nextInt(9), 0, parts.length)
                    .mapToObj(n -> parts[n])
                    .collect(Collectors.joining());
            int cursor = random.nextInt(text.length() + 1);
            assertThat(complete(text, cursor).start()).as(text).isBetween(0, cursor);
        }
    }

    @Test
    void onlyASemicolonOutsideQuotesAndCommentsEndsAStatement() {
        assertThat(Script.of("select ';🌲' /* ; */; ;from A;"))
                .isEqualTo(new Script(List.of("select ';🌲' /* ; */", "from A"), false));
        assertThat(Script.of("from A where a = 'x;").unfinished()).isTrue();
        assertThat(Script.of("from A /* x;").unfinished()).isTrue();
    }

    private List<String> offered(String text) {
        return complete(text.replace("|", ""), text.indexOf('|')).proposals().stream()
                .map(Completions.Proposal::text)
                .toList();
    }

    private Completions complete(String text, int cursor) {
        return db.read(snapshot -> AdHocStatement.complete(text, cursor, Keys.of(snapshot), db.history()));
    }
}
