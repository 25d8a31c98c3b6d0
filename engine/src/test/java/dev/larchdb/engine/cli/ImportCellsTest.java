package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Cells as other databases export them: bytes, short years, nulls, exact text and composite ids. A ~ ends a line. */
class ImportCellsTest {
    @TempDir
    Path temp;

    private LarchDatabase db;

    @BeforeEach
    void define() {
        db = LarchDatabase.open(LarchOptions.at(temp.resolve("db")).durability(Durability.ASYNC));
        ValueType key = new ValueType.Embedded(new TreeMap<>(Map.of("order", Scalar.LONG, "place", Scalar.INT)));
        db.write(tx -> Schema.of(tx)
                .define(
                        EntityDefinition.of("Note")
                                .with("name", Scalar.STRING)
                                .with("picture", Scalar.BYTES)
                                .with("digest", Scalar.BYTES)
                                .with("day", Scalar.DATE)
                                .with("seen", Scalar.DATE_TIME)
                                .with("done", new ValueType.EnumOf(List.of("Y", "N"))),
                        EntityDefinition.of("Line")
                                .withId("id", key)
                                .with("amount", Scalar.INT)
                                .with("replaces", Link.toOne("Line"))));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SQL Server and MySQL     | picture~0xDEADBEEF01~0x~NULL       | deadbeef01,,null |
            PostgreSQL as CSV        | picture~\\xdeadbeef01~\\x          | deadbeef01,      |
            PostgreSQL as text       | picture~\\\\xdeadbeef01~\\N        | deadbeef01,null  |
            PostgreSQL's escapes     | picture~\\336a\\\\\\000            | de615c00         |
            DuckDB                   | picture~\\xDE\\xADab\\x00~\\x00    | dead616200,00    |
            escapes, as told         | picture~\\x00ab~abcd                | 006162,61626364  | --bytes=escaped
            an SQL literal           | picture~X'DEADBEEF01'~x''          | deadbeef01,      |
            bare digits              | picture~DEADBEEF~deadbeef01        | deadbeef,deadbeef01 |
            bare digits, as told     | picture~DEADBEEF                   | deadbeef         | --bytes=hex
            Base64                   | picture~AAEC~3q2+7wE=              | 000102,deadbeef01 |
            Base64 that may be hex   | picture~AAEC                       | 000102           |
            Base64 that starts as 0x | picture~0xAB~3q2+7wE=              | d31001,deadbeef01 |
            Base64 in lines          | picture~"3q2+~7wE="                | deadbeef01       |
            Base64 for URLs          | picture~3q2-7wE                    | deadbeef01       |
            Base64, as told          | picture~0xAB~AAEC                  | d31001,000102    | --bytes=base64
            Base64 in JSON           | {"picture": "AAEC"}                | 000102           |
            PostgreSQL as JSON       | {"picture": "\\\\xdead"}           | dead             |
            """)
    void bytesAreReadAsDatabasesSpellThem(String source, String text, String expected, String option)
            throws IOException {
        load("Note", text, option).ok();

        assertThat(dump("picture").stream().map(each -> each == null ? "null" : hex(each)))
                .as(source)
                .containsExactly(expected.split(",", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            picture~0123456789abcdef01234567                  | Give --bytes hex or --bytes base64 |
            picture~0xDEADBEEF01~3q2+7wE=                     | Give --bytes hex or --bytes base64 |
            picture,digest~3q2+7wE=,0123456789abcdef01234567  | Give --bytes hex or --bytes base64 |
            picture~abcd~a\\000                                | give --bytes escaped               |
            picture~\\x00ab~a\\x00                              | give --bytes escaped               |
            picture~0xABCDE                                   | two hex digits for each byte       |
            picture~\\xdeadbee                                | two hex digits for each byte       |
            picture~DEADBEEG                                  | two hex digits for each byte       | --bytes=hex
            picture~\\400                                     | Expected bytes                     |
            picture~a picture                                 | Expected bytes                     |
            day~1/31/24                                       | Give --dates dmy or --dates mdy    |
            day~2/29/00                                       | Expected a date                    | --dates=mdy --years-from=1900
            id,day~1,NULL                                     | Expected a date                    | --null=NA
            """)
    void aDoubtfulCellIsRefused(String text, String advice, String options) throws IOException {
        assertThat(load("Note", text, options).failure(1)).contains("line 2", advice);
        assertThat(db.history().latest()).isEqualTo(1);
    }

    @Test
    void yearsOfTwoDigitsAreReadByThePivotThatTheResultStates() throws IOException {
        assertThat(load("Note", "day,seen~1/31/24,2/1/24 9:30 PM~1/2/68,~1/2/69,~31-JAN-99,", "--dates=mdy")
                        .ok())
                .contains("Years of two digits were read as 1969 to 2068");
        assertThat(load("Note", "day~1.2.30~1.2.29", "--dates=dmy --years-from=1930 --json")
                        .json()
                        .get("yearsFrom")
                        .asInt())
                .isEqualTo(1930);
        assertThat(load("Note", "day~1/2/0024", "--dates=dmy").ok()).doesNotContain("two digits");

        assertThat(dump("day"))
                .containsExactly(
                        "2024-01-31",
                        "2068-01-02",
                        "1969-01-02",
                        "1999-01-31",
                        "1930-02-01",
                        "2029-02-01",
                        "0024-02-01");
        assertThat(dump("seen")).startsWith("2024-02-01T21:30");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                                 | ["a","b\\nc",null,null,"NULL","\\\\N","\\\\N"]    | 1 1 1 3
            --exact              | [" a ","b\\r\\nc","",null,"NULL","\\\\N","\\\\N"] | 0 0 0 3
            --null=\\N           | ["a","b\\nc",null,null,"NULL",null,"\\\\N"]       | 1 1 1 0
            --exact --null=\\N   | [" a ","b\\r\\nc","","","NULL",null,"\\\\N"]      | 0 0 0 0
            """)
    void whatTheOptionsDoNotKeepIsCounted(String options, String names, String counts) throws IOException {
        String text = "id,name~1, a ~2,\"b\r\nc\"\r~ 3 ,\"\"~4,~5,NULL~6,\\N~7,\"\\N\"";
        JsonNode result = load("Note", text, options == null ? "--json" : options + " --json")
                .json();

        assertThat(Stream.of("trimmed", "lineEnds", "emptyAsNull", "nullAsText")
                        .map(count -> result.get(count).asString()))
                .containsExactly(counts.split(" "));
        assertThat(dump("name"))
                .isEqualTo(Json.parse(names)
                        .valueStream()
                        .map(each -> each.stringValue(null))
                        .toList());
    }

    @Test
    void theResultNamesTheOptionThatWouldHaveKeptACell() throws IOException {
        assertThat(load("Note", "name,day~ a,~b ,~NULL,~\"\",2024-01-31", null).ok())
                .contains("Trimmed 2 cells", "1 quoted empty cell", "--exact", "1 cell that looked like", "--null");
        assertThat(load("Note", "name,day~a, 2024-01-31 ~\" b \",NULL", null).ok())
                .doesNotContain("--");
    }

    @Test
    void aHeadingReachesAFieldThoughNamesHaveDots() throws IOException {
        ValueType place = new ValueType.Embedded(Map.of("zip.code", Scalar.STRING));
        db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Shop").with("home.place", place)));

        load("Shop", "home.place.zip.code~1010", null).ok();

        assertThat(larch("dump", temp.resolve("db"), "--json").ok()).contains("\"home.place\":{\"zip.code\":\"1010\"}");
    }

    @Test
    void theResultCountsBytesThatWereReadAsBase64AndMayBeHex() throws IOException {
        assertThat(load("Note", "picture~AAEC~DEADBEEF", null).ok()).contains("2 values as Base64", "--bytes");
        assertThat(load("Note", "{\"picture\": \"AAEC\"}", null).ok()).contains("1 value as Base64");
        assertThat(load("Note", "picture,digest~3q2+7wE=,0xAB", null).ok()).contains("1 value as Base64");
        assertThat(load("Note", "picture~AAEC", "--bytes=base64").ok()).doesNotContain("Base64");
        assertThat(load("Note", "picture~DEADBEEF~deadbeef01", null).ok()).doesNotContain("Base64");
        assertThat(load("Note", "picture~0xDEADBEEF01", null).ok()).doesNotContain("Base64");
    }

    @Test
    void aCompositeIdNeedsAColumnForEachPart() throws IOException {
        assertThat(load("Line", "id.order,amount~1,5", null).failure(1)).contains("No column holds id.place");
        assertThat(load("Line", "id.order,id.place,replaces.order~1,2,1", null).failure(1))
                .contains("No column holds replaces.place");
    }

    @Test
    void aNullMarkerIsNoConstantOfAnEnum() throws IOException {
        load("Note", "done~\\N~n~NULL", null).ok();
        load("Note", "done,day~NA,\"NA\"", "--null=NA").ok();

        assertThat(dump("done")).containsExactly(null, "N", null, null);
    }

    @Test
    void aNullMarkerForJsonIsRefusedAndNotIgnored() throws IOException {
        assertThat(load("Note", "{\"name\": \"NA\"}", "--null=NA").failure(1)).contains("--null", "JSON");
    }

    @Test
    void anyTextAndBytesSurviveAnExactImport() throws IOException {
        Random random = new Random(12);
        List<String> pieces = List.of(" ", "\t", "\r", "\n", "\r\n", "\"", ",", "a", "NULL", "\u00A0", "\u001A");
        List<String> names = new ArrayList<>();
        List<String> pictures = new ArrayList<>();
        StringBuilder text = new StringBuilder("picture,name\r\n");
        for (int row = 0; row < 500; row++) {
            String name = random.ints(random.nextInt(4), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            byte[] picture = new byte[random.nextInt(7)];
            random.nextBytes(picture);
            boolean quoted = name.isEmpty() || name.matches("(?s).*[\r\n\",].*");
            text.append(List.of("0x%s,", "\\x%s,", "X'%s',")
                            .get(row % 3)
                            .formatted(HexFormat.of().formatHex(picture)))
                    .append(quoted ? '"' + name.replace("\"", "\"\"") + '"' : name)
                    .append(random.nextBoolean() ? "\n" : "\r\n");
            names.add(name);
            pictures.add(Base64.getEncoder().encodeToString(picture));
        }

        load("Note", text.toString(), "--exact").ok();

        assertThat(dump("name")).isEqualTo(names);
        assertThat(dump("picture")).isEqualTo(pictures);
    }

    @Test
    void anExactImportKeepsARowOfOneBlankText() throws IOException {
        load("Note", "~name~\"\"~~  ~a~", "--exact").ok();
        load("Note", "name,day~  ~,~b,", "--exact").ok();

        assertThat(dump("name")).containsExactly("", "  ", "a", "b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            order,place,amount~1,2,3 | id.order, id.place
            order,place~1,2          | id.order, id.place
            id,amount~1;2,3          | id.order, id.place
            id,amount~1,3            | id.order, id.place
            amount~3                 | id.order, id.place
            {"order": 1, "place": 2} | "id": {"order": ..., "place": ...}
            """)
    void aRefusalSaysHowToNameThePartsOfACompositeId(String text, String advice) throws IOException {
        assertThat(load("Line", text, null).failure(1)).contains(advice);
    }

    @Test
    void thePartsOfACompositeIdStandInColumnsOrInOneCell() throws IOException {
        load("Line", "id.order,ID.Place,replaces.order,replaces.place~1,2,,~1,3,1,2", null)
                .ok();
        load("Line", "id,amount~\"{\"\"order\"\":2,\"\"place\"\":1}\",5", null).ok();

        assertThat(larch("dump", temp.resolve("db")).lines())
                .containsExactly(
                        "Line {\"id\":{\"order\":1,\"place\":2}}",
                        "Line {\"id\":{\"order\":1,\"place\":3},\"replaces\":{\"order\":1,\"place\":2}}",
                        "Line {\"id\":{\"order\":2,\"place\":1},\"amount\":5}");
    }

    private Run load(String type, String text, String options) throws IOException {
        Path file = Files.writeString(temp.resolve("rows.txt"), text.replace('~', '\n'));
        return larch(Stream.concat(
                        Stream.of("import", file, temp.resolve("db"), "--type", type),
                        options == null ? Stream.of() : Arrays.stream(options.split(" ")))
                .toArray());
    }

    private List<String> dump(String attribute) {
        return larch("dump", temp.resolve("db"), "--json").lines().stream()
                .map(line -> Json.parse(line).path(attribute).stringValue(null))
                .toList();
    }

    private static String hex(String base64) {
        return HexFormat.of().formatHex(Base64.getDecoder().decode(base64));
    }
}
