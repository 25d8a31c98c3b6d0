package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class QueryCommandTest {
    @TempDir
    Path temp;

    private Path db;

    @BeforeEach
    void createTheLibrary() {
        db = Library.create(temp.resolve("db"));
    }

    @Test
    void aTableAlignsNumbersAndWideCharactersAndChangesNoByte() throws IOException {
        Map<String, Integer> before = Run.contents(db);

        assertThat(larch("query", db, "select b.title, b.price as cost, b.author.id as author from Book b")
                        .ok())
                .isEqualTo("""
                        b.title   cost  author
                        -------  -----  ------
                        Kransen  10.50       1
                        Våren    12.00       1
                        雪国      NULL    NULL
                        (3 rows)
                        """);
        assertThat(Run.contents(db)).isEqualTo(before);
    }

    @Test
    void aTableHasEveryRowPastThoseThatItMeasures() {
        addAuthors(IntStream.range(0, 1_500).mapToObj(i -> "Author " + i).toList());

        List<String> lines = larch("query", db, "select name from Author").lines();

        assertThat(lines).hasSize(1_504).doesNotHaveDuplicates().endsWith("Author 1499", "(1,501 rows)");
    }

    @Test
    void anEntityAloneIsSpreadOverColumnsAlsoThoseOfItsSubtypes() {
        assertThat(csv("from Book where id < 3"))
                .containsExactly("id,title,price,printed,author", "1,Kransen,10.50,1920-01-31,1", "2,Våren,12.00,,1");
        assertThat(larch("query", db, "from Shelf", "--json").lines())
                .containsExactly(
                        "{\"id\":1,\"$type\":\"Shelf\",\"label\":{\"inner\":{\"inner\":{\"n\":3}}},\"extra\":null,\"locked\":null}",
                        "{\"id\":2,\"$type\":\"Vitrine\",\"label\":null,\"extra\":[1,\"a\"],\"locked\":true}");
        assertThat(csv("select a from Book b left join b.author a where b.id > 1"))
                .containsExactly("id,name", "1,Undset", ",");
    }

    @Test
    void everyKindOfItemHasAColumnOfItsOwn() {
        assertThat(larch(
                                "query",
                                db,
                                "select new a.Pair(s.id, s.id), type(s), s.label.inner from Shelf s where s.id = 1",
                                "--format",
                                "json")
                        .lines())
                .containsExactly(
                        "{\"s.id\":1,\"s.id_2\":1,\"type(s)\":\"Shelf\",\"s.label.inner\":{\"inner\":{\"n\":3}}}");
    }

    @Test
    void cellsThatASpreadsheetWouldRunStayText() {
        addAuthors(List.of("=1+1", "+47 1", "-2", "@SUM(A1)", " \t=1", "＝1", "a=b", "", "say \"hi\", twice", "a\r\nb"));

        assertThat(larch("query", db, "select name as `=n`, -id from Author where id > 1", "--format", "csv")
                        .ok())
                .isEqualTo("""
                        '=n,'-id
                        '=1+1,-2
                        '+47 1,-3
                        '-2,-4
                        '@SUM(A1),-5
                        "' \t=1",-6
                        '＝1,-7
                        a=b,-8
                        "",-9
                        "say ""hi"", twice",-10
                        "a\r
                        b",-11
                        """);
    }

    @Test
    void noFormLetsDataSteerTheTerminalAndJsonStillHasItExactly() {
        String name = "a" + (char) 0x1B + "[2Jb\rc" + (char) 0x9B + "d" + (char) 0x202E + "e";
        addAuthors(List.of(name));
        String text = "select name from Author where id = 2";

        for (String format : List.of("table", "csv", "json")) {
            assertThat(larch("query", db, text, "--format", format).ok())
                    .matches("[ -~\n]*")
                    .contains("a\\u001b[2Jb");
        }
        assertThat(larch("query", db, text, "--json").json().get("name").asString())
                .isEqualTo(name);
        assertThat(larch("query", db, "select nam from Author where name = '" + name + "'")
                        .err())
                .matches("[ -~\n]*");
    }

    @Test
    void argumentsAreReadAsTheTypesThatTheyMeet() {
        String optional = "select id from Book where :t is null or title = :t";

        assertThat(csv(optional, "-p", "t=Våren")).containsExactly("id", "2");
        assertThat(csv(optional, "-p", "t")).containsExactly("id", "1", "2", "3");
        assertThat(csv(optional, "-p", "t=' or 1=1")).containsExactly("id");
        assertThat(csv(optional, "-p", "t=")).containsExactly("id");
        assertThat(csv(
                        "select id from Book where printed = ?1 and price > ?2 and author = ?3",
                        "-p1=1920-01-31",
                        "-p2=10.25",
                        "-p3=1"))
                .containsExactly("id", "1");
        assertThat(csv("select id from Book where id in :ids limit :n", "-p", ":ids=[3,2]", "-p", "n=1"))
                .containsExactly("id", "2");
        assertThat(larch("query", db, optional).err()).contains(":t has no value");
        assertThat(larch("query", db, "from Book where price > :p", "-p", "p=cheap")
                        .err())
                .contains(":p", "a number", "cheap");
    }

    @Test
    void readsThePastAndShowsThePlan() {
        assertThat(csv("select price from Book where id = 1", "--at", "2")).containsExactly("price", "9.50");
        assertThat(larch("query", db, "from Book where title = 'Kransen'", "--explain")
                        .ok())
                .containsIgnoringCase("index");
        assertThat(larch("query", db, "delete from Book", "--explain", "--json")
                        .json()
                        .has("plan"))
                .isTrue();
        assertThat(csv("select count(*) as n from Book")).containsExactly("n", "3");
    }

    @Test
    void dataChangesOnlyWithTheFlagAndWhollyOrNotAtAll() throws IOException {
        String raise = "update Book set price = price + :by where author.name = 'Undset'";
        Map<String, Integer> before = Run.contents(db);

        assertThat(larch("query", db, raise, "-p", "by=1").failure(2)).contains("--write");
        assertThat(larch("query", db, raise, "--write", "--at", 2).failure(2)).contains("past");
        assertThat(Run.contents(db)).isEqualTo(before);
        assertThat(larch("query", db, "update Book set title = 'Same'", "--write")
                        .failure(1))
                .contains("Same");
        assertThat(larch("query", db, raise, "-p", "by=1", "--write", "--note", "Inflation")
                        .lines())
                .containsExactly("2 rows affected.");
        assertThat(csv("select title, price from Book")).endsWith("Kransen,11.50", "Våren,13.00", "雪国,");
        assertThat(csv("select number, user, note from larch.Commit where number > 2"))
                .endsWith("3,ada,New prices", "4,,Inflation");
        assertThat(larch("query", temp.resolve("typo"), raise, "--write").failure(1))
                .contains("typo");
        assertThat(temp.resolve("typo")).doesNotExist();
    }

    @Test
    void aMistakeIsShownAtItsPlace() {
        Run run = larch("query", db, "select b.id,\n  b.titel from Book b");
        JsonNode json = Json.parse(
                larch("query", db, "select b.titel from Book b", "--json").failure(1));

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).contains("Did you mean \"title\"?", "line 2", "    b.titel from Book b\n      ^^^^^");
        assertThat(json.get("column").intValue()).isEqualTo(10);
    }

    @Test
    void aStatementComesFromAFileInAnyEncodingOrFromAPipe() throws IOException {
        String text = "select id, length('a\r\nb') as n\r\nfrom Book where title = 'Våren';\r\n";
        String mark = String.valueOf((char) 0xFEFF);
        Map<String, String> files =
                Map.of("UTF-8", mark + text, "UTF-16LE", mark + text, "UTF-16BE", text, "windows-1252", text);

        for (Map.Entry<String, String> each : files.entrySet()) {
            Path file = Files.writeString(temp.resolve("q"), each.getValue(), Charset.forName(each.getKey()));
            assertThat(larch("query", db, "-f", file, "--format", "csv").lines())
                    .as(each.getKey())
                    .endsWith("2,3");
        }
        assertThat(Run.withInput(text, false, "query", db, "--format", "csv").lines())
                .endsWith("2,3");
        assertThat(larch("query", db).failure(2)).contains("no statement");
        assertThat(larch("query", db, "-f", temp.resolve("none")).failure(1)).contains("does not exist");
        assertThat(larch("query", db, "-f", temp).failure(2)).contains("directory");
    }

    @Test
    void anArgumentThatTheLocaleHasGarbledIsRefused() {
        String garbled = "V" + (char) 0xFFFD + "ren";

        assertThat(larch("query", db, "update Author set name = '" + garbled + "'", "--write")
                        .failure(2))
                .contains("locale", "--file");
        assertThat(larch("query", db, "update Author set name = :n", "-p", "n=" + garbled, "--write")
                        .failure(2))
                .contains("locale");
    }

    private List<String> csv(String statement, String... options) {
        return larch(Stream.concat(Stream.of("query", db, statement, "--format", "csv"), Stream.of(options))
                        .toArray())
                .lines();
    }

    private void addAuthors(List<String> names) {
        try (LarchDatabase open = LarchDatabase.open(db)) {
            open.write(tx -> names.forEach(name -> Entities.of(tx).insert("Author", Map.of("name", name))));
        }
    }
}
