package dev.larchdb.engine.jpql.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told about a statement that cannot work. */
class MistakesTest {
    private static LarchDatabase database;

    @BeforeAll
    static void open() {
        database = Store.open(12, LarchOptions.inMemory());
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @Test
    void aMistakeIsShownWhereItStands() {
        assertThat(mistake("select a\r\nfrom Album a\r\nwhere '\uD83C\uDFB5' = a.titel"))
                .hasMessage("""
                Album has no "titel". Did you mean "title"?
                At line 3, column 15:
                  where '\uD83C\uDFB5' = a.titel
                                ^^^^^""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            from Trak | 6 | There is no entity "Trak". Did you mean "Track"?
            select t form Track t | 10 | Did you mean "from"?
            from Track t wher t.id = 1 | 14 | Did you mean "where"?
            select * from Track | 8 | name their alias
            from Track t where t.name = 'x | 29 | never closed
            from Track t where (t.id = 1 | 29 | A bracket is never closed
            from Track t where t.id == 1 | 26 | single =
            from Track t where t.id = | 26 | ends too early
            from Track t where x.id = 1 | 20 | "x" is no alias
            from Track t where t.name = 5 | 20 | String and Integer do not go together
            from Track t where t.album = t | 20 | Album and Track do not go together
            from Track t where t.seconds like 'x' | 22 | a text is needed
            from Track t where t.seconds | 22 | a condition is needed
            from Album a where a.tracks.name = 'x' | 29 | a.tracks is a collection. Join it
            select lenght(t.name) from Track t | 8 | Did you mean "length"?
            select substring(t.name) from Track t | 8 | takes 2 or 3 operands
            select t.name, count(t) from Track t | 10 | t.name is neither grouped by nor aggregated
            from Track t where count(t) > 1 | 20 | An aggregate cannot stand in where
            select distinct t.name from Track t order by t.seconds | 48 | is not selected
            select name from Track t, Artist r | 8 | Both Track and Artist have "name"
            from Track t, Album t | 15 | declared twice
            from Track t right join t.album a | 14 | inner and left joins only
            from Track t order by t.studio | 25 | has parts
            select t.id from Track t union select a.id, a.title from Album a | 26 | selects 2 values
            select (select u.id from Track u) from Track t | 9 | has found several
            select t.seconds * 2147483647 from Track t | 8 | does not fit in the type Integer
            select cast(t.name as Integer) from Track t | 8 | "Track 1" is no Integer
            """)
    void namesThePlaceAndTheRemedy(String text, int column, String problem) {
        StatementException mistake = mistake(text);

        assertThat(mistake.problem()).contains(problem);
        assertThat(mistake.column()).isEqualTo(column);
    }

    @Test
    void anArgumentIsAValueAndNeverText() {
        assertThat(select("from Track t where t.name = ?1", "x' or 'a' = 'a")).isEmpty();
        assertThatThrownBy(() -> select("from Track t where t.seconds = ?1", "1 or 1 = 1"))
                .hasMessageContaining("The argument for ?1 does not suit: the String \"1 or 1 = 1\" is no Integer.");
    }

    @Test
    void lengthAndNestingHaveLimits() {
        assertThat(select("select " + "(".repeat(50) + "1" + ")".repeat(50))).containsExactly(1);
        assertThat(select("from Track t where t.id = 3" + " or t.id = 0".repeat(3000)))
                .containsExactly(3L);

        assertThat(mistake("select " + "(".repeat(51) + "1" + ")".repeat(51))).hasMessageContaining("at most 50 deep");
        assertThat(mistake("select " + "case when true then ".repeat(2000))).hasMessageContaining("at most 50 deep");
        assertThat(mistake("select 1" + "+1".repeat(5000))).hasMessageContaining("at most 200 operators");
        assertThat(mistake("select t" + ".album".repeat(5000) + " from Track t"))
                .hasMessageContaining("at most 200 operators");
        assertThat(mistake("select '" + "x".repeat(100_000) + "'")).hasMessageContaining("at most 100000 characters");
        assertThat(mistake("select " + "(".repeat(40) + "true" + " between false and true)".repeat(40)))
                .hasMessageContaining("too large");
        assertThat(mistake("select 1e999999999bd")).hasMessageContaining("digits");
    }

    /** Damages sound statements at random. Each result must run, or be refused as a mistake. */
    @Test
    void noTextCausesAnythingButAMistake() {
        List<String> sound = List.of(
                "select t . name , count ( distinct p ) as n from Track t left join t . playlists p on p . id > 0 where t . seconds between 1 and ?1 group by t . name having sum ( t . price ) > 0.1 order by n desc nulls last limit 5",
                "select case when a . tracks is empty then null else upper ( a . title ) || 'x' end from Album a where not exists ( select 1 from a . tracks t where t . name not like '%a' escape '!' )",
                "select key ( g ) , index ( g ) , type ( t ) from Track t , in ( t . tags ) g where g in ( 'a' , ?1 ) and treat ( t as Track ) . studio . city is null",
                "select cast ( t . price as String ) from Track t where t . plays >= all ( select r . plays from Review r ) union all select trim ( leading 'A' from r . name ) from Artist r order by 1",
                "select new x . Y ( t , coalesce ( t . album , ?1 ) , extract ( year from local date ) , round ( - t . price / 3 , 2 ) ) from Track t join fetch t . album a where t member of a . tracks",
                "update Track t set t . plays = mod ( t . plays , 3 ) + size ( t . tags ) , t . album = null where { d '2024-01-31' } < current_date",
                "delete from Review r where r . seconds <> any ( select t . seconds from Track t where t . id = r . id )");
        List<String> words =
                sound.stream().flatMap(text -> Stream.of(text.split(" ", -1))).toList();
        Random random = new Random(1);
        int ran = 0;
        for (int round = 0; round < Integer.getInteger("larch.fuzz.rounds", 4000); round++) {
            List<String> text = new ArrayList<>(
                    List.of(sound.get(random.nextInt(sound.size())).split(" ", -1)));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(text.size());
                switch (random.nextInt(8)) {
                    case 0 ->
                        text.subList(at, Math.min(text.size() - 1, at + random.nextInt(8)))
                                .clear();
                    case 1 -> text.add(at, words.get(random.nextInt(words.size())));
                    case 2 -> text.set(at, text.get(at) + (char) random.nextInt(random.nextBoolean() ? 128 : 65536));
                    default -> text.set(at, words.get(random.nextInt(words.size())));
                }
            }
            ran += runs(String.join(" ", text)) ? 1 : 0;
        }
        assertThat(ran).isPositive();
    }

    private static boolean runs(String text) {
        try (Transaction tx = database.begin()) {
            Keys keys = Keys.of(tx);
            CompiledStatement statement = CompiledStatement.inStoredNames(text, keys);
            Invocation invocation = new Invocation(name -> 2);
            statement.explain(keys, invocation);
            if (statement.modifies()) {
                statement.modify(KeyEditor.of(tx), invocation);
            } else {
                statement.select(keys, invocation).drain(row -> {});
            }
            return true;
        } catch (StatementException | LarchException refused) {
            return false;
        } catch (RuntimeException | StackOverflowError e) {
            throw new AssertionError(text, e);
        }
    }

    private static List<Object> select(String text, Object... arguments) {
        return database.read(snapshot -> Store.select(snapshot, text, arguments));
    }

    private static StatementException mistake(String text) {
        return catchThrowableOfType(StatementException.class, () -> select(text));
    }
}
