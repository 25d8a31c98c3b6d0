package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.transfer.internal.EveryKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportRowsTest {
    private static final String CLEAN = """
            id,fullName,price,born,active,boss
            1,"Zoë O’Neil, Jr.",1234.5,2024-01-31,true,2
            2,"Two
            ""lines""\",0.125,2024-02-01,false,
            """;
    private static final String JSON = """
            [{"id": 1, "fullName": "Zoë O’Neil, Jr.", "price": 1234.5, "born": "2024-01-31", "active": true, "boss": 2},
             {"id": 2, "fullName": "Two\\n\\"lines\\"", "price": "0.125", "born": "2024-02-01", "active": false, "boss": null}]
            """;
    private static final List<String> RESULT = List.of(
            "Person {\"id\":1,\"fullName\":\"Zoë O’Neil, Jr.\",\"price\":\"1234.5\",\"born\":\"2024-01-31\",\"active\":true,\"boss\":2,\"version\":0}",
            "Person {\"id\":2,\"fullName\":\"Two\\n\\\"lines\\\"\",\"price\":\"0.125\",\"born\":\"2024-02-01\",\"active\":false,\"version\":0}");

    @TempDir
    Path temp;

    private LarchDatabase db;

    /** Stays open, so that each run shares its engine and no test waits for the disk. */
    @BeforeEach
    void define() {
        db = LarchDatabase.open(LarchOptions.at(temp.resolve("db")).durability(Durability.ASYNC));
        db.write(tx -> Schema.of(tx)
                .define(EntityDefinition.of("Person")
                        .with("fullName", Scalar.STRING)
                        .with("price", Scalar.DECIMAL)
                        .with("born", Scalar.DATE)
                        .with("active", Scalar.BOOLEAN)
                        .with("boss", Link.toOne("Person"))
                        .with("seen", Scalar.INSTANT)
                        .with("met", Scalar.DATE_TIME)
                        .with("role", new ValueType.EnumOf(List.of("PART_TIME")))
                        .with("home", EveryKind.PLACE)
                        .with("tags", new ValueType.ListOf(Scalar.STRING))
                        .with("friends", Link.toList("Person"))
                        .withVersion("version")
                        .withIndex(IndexDefinition.on("fullName").asUnique())));
    }

    @AfterEach
    void close() {
        db.close();
    }

    static Stream<Arguments> sameRows() {
        String semicolons =
                "id;fullName;price;born;active;boss\n1;Zoë O’Neil, Jr.;1.234,5;31.01.2024;TRUE;2\n2;\"Two\n\"\"lines\"\"\";0,125;1.2.2024;no;\n";
        return Stream.of(
                Arguments.of("clean", CLEAN, "UTF-8"),
                Arguments.of("byte-order mark", "\uFEFF" + CLEAN, "UTF-8"),
                Arguments.of("UTF-16 with a mark", "\uFEFF" + CLEAN, "UTF-16LE"),
                Arguments.of("UTF-16 without one", CLEAN, "UTF-16BE"),
                Arguments.of("Windows-1252", CLEAN, "windows-1252"),
                Arguments.of("CRLF", CLEAN.replace("\n", "\r\n"), "UTF-8"),
                Arguments.of("CR, none at the end", CLEAN.strip().replace("\n", "\r"), "UTF-8"),
                Arguments.of("semicolons and decimal commas", semicolons, "UTF-8"),
                Arguments.of("tabs", semicolons.replace(';', '\t'), "UTF-8"),
                Arguments.of("blank rows", "\n" + CLEAN.replace(",2\n", ",2\n\n,,,,,\n  \n") + "\n\n", "UTF-8"),
                Arguments.of("a title", "sep=,\nPrice\nPeople; by name,,\n\n" + CLEAN, "UTF-8"),
                Arguments.of(
                        "other headings",
                        CLEAN.replace(
                                "id,fullName,price,born,active,boss",
                                "PersonId, Full Name ,PRICE,Born,\"Active\",boss_id,"),
                        "UTF-8"),
                Arguments.of(
                        "month first",
                        CLEAN.replace("2024-01-31", "1/31/2024").replace("2024-02-01", "02/01/2024"),
                        "UTF-8"),
                Arguments.of(
                        "day first",
                        CLEAN.replace("2024-01-31", "31/01/2024 00:00").replace("2024-02-01", "01/02/2024"),
                        "UTF-8"),
                Arguments.of(
                        "named months",
                        CLEAN.replace("2024-01-31", "\"Wed, January 31st, 2024\"")
                                .replace("2024-02-01", "1-Feb-2024"),
                        "UTF-8"),
                Arguments.of(
                        "year first",
                        CLEAN.replace("2024-01-31", "2024/1/31").replace("2024-02-01", "20240201"),
                        "UTF-8"),
                Arguments.of(
                        "grouped digits and NULL",
                        CLEAN.replace("1234.5", "\"1,234.5\"").replace("false,", "false,NULL"),
                        "UTF-8"),
                Arguments.of("JSON array", JSON, "UTF-8"),
                Arguments.of(
                        "JSON from Windows",
                        "\uFEFF"
                                + JSON.replace("\n", "\r\n")
                                        .replace("fullName", "FULL_NAME")
                                        .replace("2024-01-31", "31 Jan 2024"),
                        "UTF-16LE"),
                Arguments.of(
                        "JSON Lines", JSON.replace("[", "").replace("]", "").replace("},", "}\n"), "windows-1252"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sameRows")
    void aFileAsPeopleSaveItEqualsTheCleanOne(String style, String text, String encoding) throws IOException {
        assertThat(load(text.getBytes(encoding)).ok()).as(style).startsWith("Imported 2 records");
        assertThat(larch("dump", temp.resolve("db")).lines()).isEqualTo(RESULT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id,born~1,01/02/2024                   | line 2, column 2: Person.born: "01/02/2024" is ambiguous   | --dates=mdy       | "born":"2024-01-02"
            born~13/01/2024~01/13/2024~01/02/2024  | line 4, column 1: Person.born: "01/02/2024" is ambiguous   |                   |
            id;price~1;1.234                       | line 2, column 2: Person.price: "1.234" is ambiguous       | --decimal=comma   | "price":"1234"
            price\tid~1.234\t1                     | line 2, column 1: Person.price: "1.234" is ambiguous       | --decimal=point   | "price":"1.234"
            price~1.234                            | line 2, column 1: Person.price: "1.234" is ambiguous       | --decimal=comma   | "price":"1234"
            id,fullName~240.000,a                  | line 2, column 1: Person.id: "240.000" is ambiguous        | --decimal=comma   | "id":240000
            id,price~1,"1,234"                     | line 2, column 2: Person.price: "1,234" is ambiguous       | --decimal=comma   | "price":"1.234"
            seen~2024-07-01 2:30 PM                | it has no offset from UTC                                  | --zone=Europe/Oslo | "seen":"2024-07-01T12:30:00Z"
            id,note~1,x                            | line 1, column 2: Person has no attribute "note"           | --ignore=Note     | {"id":1,"version":0}
            {"id": 1,~ "note": 2}                  | line 2, column 10: Person has no attribute "note"          | --ignore=note     | {"id":1,"version":0}
            id:boss~1:1                            | No header was found                                        | --delimiter=:     | "boss":1
            born~31/01/24                          | its year has two digits                                    |                   |
            born~30/02/2024                        | Expected a date such as                                    |                   |
            born~2024-01-31 10:00                  | Expected a date such as                                    |                   |
            met~2024-01-31T10:00Z                  | Expected a date and time                                   |                   |
            id~1.23457E+11                         | may have lost digits                                       |                   |
            id,price~1,0,99                        | line 2, column 3: The cell "99" lies under no heading      |                   |
            id,price,born~1,2                      | line 2, column 3: The row ends before the column "born"    |                   |
            id,fullName~1,a~2,"b~3,c               | line 3, column 2: The quote that opens this cell is never  |                   |
            id,boss,Boss ID~1,1,1                  | line 1, column 3: There are two columns for Person.boss    |                   |
            id,fullName~1,"a~b"~1,c                | line 4, column 1: Person 1 exists already                  |                   |
            id,fullName~1,a~2,a                    | line 3, column 2: Person.fullName is unique                |                   |
            id,boss~1,2~2,3                        | line 3, column 2: Person.boss links to Person 3            |                   |
            [{"id": 1},~ {"id": 2}                 | line 2, column 11: This is not JSON                        |                   |
            """)
    void whatIsAmbiguousOrWrongIsRefusedWithItsPlaceAndChangesNothing(
            String text, String cause, String option, String result) throws IOException {
        byte[] bytes = text.replace('~', '\n').getBytes(UTF_8);
        assertThat(load(bytes).failure(1)).contains("rows.txt, line", cause);
        assertThat(db.history().latest()).isEqualTo(1);
        if (option != null) {
            load(bytes, option).ok();
            assertThat(larch("dump", temp.resolve("db")).ok()).contains(result);
        }
    }

    @Test
    void cellsReachEmbeddedValuesCollectionsAndLinksAndRowsGetIds() throws IOException {
        load("""
                fullName,Home.City,home.zip,tags,friends,role,seen,met
                007,Oslo,150,"[""a""]",2;1;2,part time,2024-01-31 10:00:00.5+01,31 Jan 2024 12:05 am
                " NULL ",,,,,,,
                """.getBytes(UTF_8)).ok();

        assertThat(larch("dump", temp.resolve("db")).lines())
                .containsExactly(
                        "Person {\"id\":1,\"fullName\":\"007\",\"seen\":\"2024-01-31T09:00:00.500Z\",\"met\":\"2024-01-31T00:05\",\"role\":\"PART_TIME\","
                                + "\"home\":{\"city\":\"Oslo\",\"zip\":150},\"tags\":[\"a\"],\"version\":0,\"friends\":[2,1,2]}",
                        "Person {\"id\":2,\"fullName\":\" NULL \",\"version\":0}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1 234,50", "\u22121'234.50", "(1,234.50)", "1.234,50-"})
    void aNumberMayBeWrittenAsInAccounts(String number) throws IOException {
        load(("id;price\n1;" + number).getBytes(UTF_8)).ok();
        assertThat(larch("dump", temp.resolve("db")).ok()).contains("\"price\":\"-1234.50\"");
    }

    @Test
    void aRowWithoutAnIdNeverTakesThatOfALaterRow() throws IOException {
        load("id,fullName\n,New\n1,Old\n".getBytes(UTF_8)).ok();

        assertThat(larch("dump", temp.resolve("db")).ok())
                .contains("\"id\":1,\"fullName\":\"Old\"", "\"id\":2,\"fullName\":\"New\"");
    }

    @Test
    void rowsAboveTheHeaderAreNotSkippedInSilence() throws IOException {
        assertThat(load("Polka\nSka\n\nFull name\nFado\n".getBytes(UTF_8)).ok())
                .contains("Imported 1 record", "Skipped 2 rows above the header.");
    }

    @Test
    void optionsAreReadAsPeopleTypeThemOrRefusedPlainly() throws IOException {
        byte[] rows = "id\tfullName\n1\ta\n".getBytes(UTF_8);
        assertThat(load(rows, "--zone=Oslo").failure(2)).contains("such as Europe/Oslo");
        assertThat(load(rows, "--encoding=ansi").failure(2)).contains("such as windows-1250");
        load(rows, "--delimiter=\\t").ok();
    }

    @Test
    void anEncodingThatCannotBeToldIsAskedFor() throws IOException {
        byte[] cyrillic = "fullName\nПривет".getBytes("windows-1251");
        assertThat(load(cyrillic).failure(1)).contains("line 2, column 1", "name its encoding");
        assertThat(load("fullName\nZoÃ«\nZoë".getBytes(StandardCharsets.ISO_8859_1))
                        .failure(1))
                .contains("line 3, column 3", "not UTF-8");
        assertThat(load(new byte[] {'P', 'K', 3, 4}).failure(1)).contains("Save it as CSV");

        load(cyrillic, "--encoding=windows-1251").ok();
        assertThat(larch("dump", temp.resolve("db")).ok()).contains("Привет");
    }

    private Run load(byte[] content, String... options) throws IOException {
        Path file = Files.write(temp.resolve("rows.txt"), content);
        return larch(
                Stream.concat(Stream.of("import", file, temp.resolve("db"), "--type", "person"), Arrays.stream(options))
                        .toArray());
    }
}
