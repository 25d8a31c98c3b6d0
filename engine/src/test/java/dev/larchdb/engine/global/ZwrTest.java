package dev.larchdb.engine.global;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZwrTest {
    // These two are what mupip extract of GT.M V7.0-005 wrote for the same nodes, in its two modes.
    private static final String UTF_8_MODE = """
            GT.M MUPIP EXTRACT UTF-8
            21-DEC-2026  05:51:12 ZWR
            ^%b($C(9))=$C(133)
            ^a="1"
            ^a(-.5,"x""y")="-.25"
            ^a("1234567890123456789")="a"_$C(10,13,0)_"b"
            ^a("São")="東京🌲"
            ^a("b")=$ZCH(255,254)_"z"
            ^a("c")=""
            """;
    private static final String M_MODE_AS_LATIN_1 = """
            GT.M MUPIP EXTRACT
            21-DEC-2026  05:51:11 ZWR
            ^%b($C(9))="Â"_$C(133)
            ^a="1"
            ^a(-.5,"x""y")="-.25"
            ^a("1234567890123456789")="a"_$C(10,13,0)_"b"
            ^a("SÃ£o")="æ"_$C(157)_"±äº¬ð"_$C(159,140)_"²"
            ^a("b")=$C(255)_"þz"
            ^a("c")=""
            """;
    private static final List<String> NODES = List.of(
            "^%b(\"\t\") String \u0085",
            "^a String 1",
            "^a(-.5,\"x\"\"y\") String -.25",
            "^a(1234567890123456789) String a\n\r\0b",
            "^a(\"São\") String 東京🌲",
            "^a(\"b\") byte[] fffe7a",
            "^a(\"c\") String ");

    private final LarchDatabase db = LarchDatabase.inMemory();
    private final Transaction tx = db.begin();

    @AfterEach
    void closeDatabase() {
        tx.close();
        db.close();
    }

    @Test
    void readsBothModesOfGtm() throws IOException {
        assertThat(read(UTF_8_MODE.getBytes(UTF_8))).isEqualTo(NODES);
        assertThat(read(M_MODE_AS_LATIN_1.getBytes(ISO_8859_1))).isEqualTo(NODES);
    }

    @ParameterizedTest
    @CsvSource({"stock.zwr, 1", "-stdout -format=zwr, 1", "utf-8.zwr, 1", "stock.zwr, 2000", "stock.txt, 1"})
    void readsTheCommandLineThatYottaDbWritesAsItsLabel(String ending, int globals) throws IOException {
        String label =
                "YottaDB MUPIP EXTRACT /opt/yottadb/mupip extract -select=" + "a,%b,".repeat(globals) + "c " + ending;

        assertThat(read(M_MODE_AS_LATIN_1.replace("GT.M MUPIP EXTRACT", label).getBytes(ISO_8859_1)))
                .isEqualTo(NODES);
        assertThat(read(UTF_8_MODE.replace("GT.M MUPIP EXTRACT", label).getBytes(UTF_8)))
                .isEqualTo(NODES);
        assertThat(read((label + "\n25-JAN-2021  11:38:01 ZWR\n").getBytes(UTF_8)))
                .isEmpty();
        assertThatThrownBy(() -> read((label + "\n25-JAN-2021  11:38:01\n^a\n1\n").getBytes(UTF_8)))
                .hasMessageContaining("-format=zwr");
    }

    @Test
    void readsAFileAsEditorsSaveIt() throws IOException {
        String padded = "\n" + UTF_8_MODE.replace("\n", " \t\r\n\r\n") + "\u001A";
        assertThat(read(padded.getBytes(UTF_8))).isEqualTo(NODES);
        assertThat(read(("\uFEFF" + UTF_8_MODE.replace('\n', '\r').strip()).getBytes(UTF_8)))
                .isEqualTo(NODES);
        assertThat(read(UTF_8_MODE.getBytes(UTF_16))).isEqualTo(NODES);
        assertThat(read(UTF_8_MODE.getBytes(UTF_16LE))).isEqualTo(NODES);
    }

    @Test
    void readsWhatZwritePrintsInEitherMode() throws IOException {
        assertThat(read("^a(1)=10\n^a(2)=-.5\n^a(3)=$char(233,8232)\n^a(4) = 1.50E1".getBytes(UTF_8)))
                .containsExactly("^a(1) Long 10", "^a(2) BigDecimal -0.5", "^a(3) String é\u2028", "^a(4) Long 15");
        assertThat(read("^a=\"æ\"_$C(157)_\"±\"".getBytes(ISO_8859_1))).containsExactly("^a String 東");
    }

    @Test
    void textInAnotherCharsetIsRefusedUntilThatIsNamed() throws IOException {
        Charset windows = Charset.forName("windows-1252");
        for (String header : List.of("", "label UTF-8\nZWR\n", "label\nZWR\n")) {
            byte[] file = (header + "^a(\"é\")=\"€\"").getBytes(windows);
            assertThatThrownBy(() -> read(file)).hasMessageContaining("Name the charset");

            Zwr.read(new ByteArrayInputStream(file), tx, windows);
            assertThat(drain()).containsExactly("^a(\"é\") String €");
        }
    }

    @Test
    void writesEachKindOfValueSoThatMKeepsIt() throws IOException {
        Global g = Global.of(tx, "g");
        g.set(new BigDecimal("0.50"));
        g.at(Long.MAX_VALUE).set(true);
        g.at("a\"b").set("é\n\u2028");
        g.at("bytes").set(new byte[] {'a', -1});

        assertThat(new String(write(null), UTF_8).lines())
                .satisfiesExactly(
                        line -> assertThat(line).endsWith(" UTF-8"),
                        line -> assertThat(line).endsWith(" ZWR"),
                        line -> assertThat(line).isEqualTo("^g=.5"),
                        line -> assertThat(line).isEqualTo("^g(\"9223372036854775807\")=1"),
                        line -> assertThat(line).isEqualTo("^g(\"a\"\"b\")=\"é\"_$C(10)_$ZCH(226,128,168)"),
                        line -> assertThat(line).isEqualTo("^g(\"bytes\")=\"a\"_$ZCH(255)"));
        assertThatThrownBy(() -> write(ISO_8859_1)).hasMessageContaining("Cannot write ^g(\"a\"\"b\")");
        assertThatThrownBy(() -> Zwr.write(List.of(Global.of(tx, "my-name")), new ByteArrayOutputStream()))
                .hasMessageContaining("M cannot name a global ^my-name");
    }

    @Test
    void randomGlobalsComeBackInBothModes() throws IOException {
        Random random = new Random(1);
        for (Charset mode : Arrays.asList(null, UTF_8)) {
            for (int i = 0; i < 300; i++) {
                Global.of(tx, "g").at(anyTerm(random, 1), anyTerm(random, 1)).set(anyTerm(random, 0));
            }
            byte[] file = write(mode);
            List<String> nodes = drain();

            assertThat(read(file)).isEqualTo(nodes).hasSize(300);
        }
    }

    @Test
    void movesAGlobalBetweenDatabases() throws IOException {
        Global.of(tx, "stock").at("Oslo").set(12);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        OutputStream out = file;
        Zwr.write(List.of(Global.of(tx, "stock")), out);
        InputStream in = new ByteArrayInputStream(file.toByteArray());
        try (LarchDatabase other = LarchDatabase.inMemory();
                Transaction target = other.begin()) {
            long nodes = Zwr.read(in, target);
            target.commit();

            assertThat(nodes).isEqualTo(1);
            other.write(t -> assertThat(Global.of(t, "stock").at("Oslo").get()).contains(12L));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ^a(1="x"         | column 5: expected ',' or ')', but found '='
            ^a="x            | column 6: expected a closing quote, but found the end of the file
            ^a("")=1         | column 4: A subscript cannot be the empty string
            ^a(1)            | column 6: expected '=' and a value
            ^a=x             | column 4: expected a number, or text in quotes
            ^a=1 2           | column 6: expected the end of the line
            ^a=1E99999999    | column 4: this is not a number in range
            ^a=$C(1114112)   | column 7: no character has this code
            ^a=$ZCH(256)     | column 9: no byte has this code
            ^a=$ZSYSTEM("x") | column 5: the only functions in ZWR are $C and $ZCH
            a=1              | column 1: expected '^'
            """)
    void aBadLineIsRefusedWithItsPlaceAndStoresNothing(String line, String message) {
        assertThatThrownBy(() -> read(("^ok=1\r\n\n" + line).getBytes(UTF_8)))
                .isInstanceOf(ZwrFormatException.class)
                .hasMessageContaining("line 3, " + message);
        assertThat(Global.names(tx)).isEmpty();
    }

    @Test
    void anotherFormatIsRefusedAtOnce() {
        assertThatThrownBy(() -> read("GT.M MUPIP EXTRACT\n21-DEC-2026  05:51:11 GLO\n^a(1)\nx\n".getBytes(UTF_8)))
                .hasMessageContaining("-format=zwr");
        assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("the input is empty");
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return 'x';
            }

            @Override
            public int read(byte[] target, int offset, int length) {
                Arrays.fill(target, offset, offset + length, (byte) 'x');
                return length;
            }
        };
        assertThatThrownBy(() -> Zwr.read(endless, tx)).hasMessageContaining("line 1, column 1");
    }

    @Test
    void aMangledFileIsReadWhollyOrRefused() throws IOException {
        Random random = new Random(1);
        List<byte[]> seeds = List.of(
                UTF_8_MODE.getBytes(UTF_8),
                M_MODE_AS_LATIN_1.getBytes(ISO_8859_1),
                UTF_8_MODE.getBytes(UTF_16),
                "^a(1.5,-2E3)=$C(233,9999)_$ZCH(1)_\"x\"\n^b=.25".getBytes(UTF_8));
        byte[] syntax = "^(),=\"_$C09.-E\n\0".getBytes(UTF_8);
        int rounds = Integer.getInteger("larch.fuzz.rounds", 10_000);
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            byte[] seed = seeds.get(round % seeds.size());
            byte[] file = Arrays.copyOf(seed, random.nextInt(4) == 0 ? 1 + random.nextInt(seed.length) : seed.length);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                file[random.nextInt(file.length)] =
                        random.nextBoolean() ? syntax[random.nextInt(syntax.length)] : (byte) random.nextInt();
            }
            try (Transaction attempt = db.begin()) {
                try {
                    long count = Zwr.read(new ByteArrayInputStream(file), attempt);
                    assertThat(Global.names(attempt)
                                    .flatMap(name -> Global.of(attempt, name).entries())
                                    .count())
                            .isBetween(Math.min(1, count), count);
                } catch (ZwrFormatException e) {
                    refused++;
                    assertThat(Global.names(attempt)).isEmpty();
                }
            }
        }
        assertThat(refused).isBetween(rounds / 2, rounds - rounds / 20);
    }

    private static Object anyTerm(Random random, int minLength) {
        if (random.nextInt(3) == 0) {
            return random.nextBoolean()
                    ? (Object) (long) random.nextInt()
                    : BigDecimal.valueOf(random.nextInt() | 1, 12);
        }
        StringBuilder text = new StringBuilder();
        for (int length = minLength + random.nextInt(8); length > 0; length--) {
            int point = random.nextInt(List.of(0x30, 0x100, 0x3000, 0x110000).get(random.nextInt(4)));
            text.appendCodePoint(Character.getType(point) == Character.SURROGATE ? '"' : point);
        }
        return minLength == 0 && random.nextInt(20) == 0 ? "\0".repeat(3000) : text.toString();
    }

    private byte[] write(Charset charset) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<Global> all = Global.names(tx).map(name -> Global.of(tx, name)).toList();
        long count = charset == null ? Zwr.write(all, out) : Zwr.write(all, out, charset);
        assertThat(count).isEqualTo(all.stream().flatMap(Global::entries).count());
        return out.toByteArray();
    }

    private List<String> read(byte[] file) throws IOException {
        long count = Zwr.read(new ByteArrayInputStream(file), tx);
        List<String> nodes = drain();
        assertThat(nodes).hasSize((int) count);
        return nodes;
    }

    /** Describes and removes all nodes. */
    private List<String> drain() {
        List<String> nodes = new ArrayList<>();
        for (String name : Global.names(tx).toList()) {
            Global.of(tx, name).entries().forEach(entry -> {
                Object value = entry.getValue();
                nodes.add(entry.getKey() + " " + value.getClass().getSimpleName() + " "
                        + (value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value));
            });
            Global.of(tx, name).kill();
        }
        return nodes;
    }
}
