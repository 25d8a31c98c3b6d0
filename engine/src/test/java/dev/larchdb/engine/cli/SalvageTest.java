package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.EveryKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SalvageTest {
    private static final int ROWS = 1500;

    @TempDir
    Path temp;

    private int copies;

    @Test
    void lostPagesAreMadeGoodFromTheLog() throws IOException {
        Path db = create(false, SalvageTest::fill);
        String export = larch("export", db).ok();
        for (String kind : List.of(".pages", ".commits")) {
            Path damaged = damage(db, kind, bytes -> flip(bytes, bytes.length / 2));
            Run verify = larch("verify", damaged, "--json");
            assertThat(verify.code()).isEqualTo(3);
            assertThat(Json.parse(verify.out()).at("/problems/0").asString()).contains(kind, "offset");

            assertThat(larch("salvage", damaged, damaged + "-new").ok()).contains("Nothing was lost");
            assertThat(larch("export", damaged + "-new").ok()).isEqualTo(export);
        }
    }

    @Test
    void withoutAManifestTheLogIsReplayed() throws IOException {
        Path db = create(false, SalvageTest::fill);
        for (UnaryOperator<byte[]> harm :
                List.<UnaryOperator<byte[]>>of(bytes -> null, bytes -> flip(bytes, bytes.length - 9))) {
            Path damaged = damage(db, ".manifest", harm);
            assertThat(larch("info", damaged).failure(3)).contains("larch salvage");
            assertThat(salvage(damaged)).singleElement().asString().contains("Any commits after 1");
            assertThat(larch("export", damaged + "-new").ok())
                    .isEqualTo(larch("export", db).ok());
        }
    }

    @Test
    void theStateBeforeAGapInTheLogIsKeptAndTheCommitsAfterItAreListed() throws IOException {
        Path db = create(
                false,
                open -> Stream.of("first", "second", "third")
                        .forEach(word -> open.write(tx -> tx.insert(Item.of(word)))));
        Path damaged = damage(
                damage(db, ".pages", bytes -> null),
                ".commits",
                bytes -> flip(bytes, new String(bytes, StandardCharsets.ISO_8859_1).indexOf("second")));

        assertThat(salvage(damaged)).containsExactly("The commits 2 to 3.");
        assertThat(larch("dump", damaged + "-new").lines()).containsExactly("[\"first\"]");
    }

    @Test
    void whereverAPageIsLostForGoodTheRestIsSoundAndEachLostRowIsListed() throws IOException {
        Path db = create(true, SalvageTest::fill);
        Set<String> original = new HashSet<>(larch("dump", db, "--json").lines().stream()
                .map(SalvageTest::withoutLinks)
                .toList());
        Set<String> seen = new HashSet<>();
        for (int percent = 4; percent < 100; percent += 7) {
            int where = percent;
            Path damaged = damage(db, ".pages", bytes -> flip(bytes, bytes.length * where / 100));
            Map<String, Integer> before = Run.contents(damaged);

            String lost = String.join("\n", salvage(damaged));

            assertThat(Run.contents(damaged)).isEqualTo(before);
            larch("verify", damaged + "-new").ok();
            List<String> rescued = larch("dump", damaged + "-new", "--json").lines();
            assertThat(rescued)
                    .as(lost)
                    .allMatch(line -> original.contains(withoutLinks(line)))
                    .hasSizeGreaterThan(original.size() * 8 / 10);
            Set<Long> ids = rescued.stream()
                    .map(Json::parse)
                    .filter(row -> row.has("$type"))
                    .map(row -> row.get("id").asLong())
                    .collect(Collectors.toCollection(HashSet::new));
            Pattern.compile("Row (\\d+) to Row (\\d+)")
                    .matcher(lost)
                    .results()
                    .forEach(run -> LongStream.rangeClosed(Long.parseLong(run.group(1)), Long.parseLong(run.group(2)))
                            .forEach(id -> assertThat(ids.add(id)).isTrue()));
            assertThat(ids.size() == ROWS || lost.contains("Entities whose ids are not known"))
                    .as(lost)
                    .isTrue();
            assertThat(rescued.size() == original.size() && !lost.isEmpty() && !lost.startsWith("Any"))
                    .as(lost)
                    .isFalse();
            if (lost.isEmpty()) {
                assertThat(rescued).isEqualTo(larch("dump", db, "--json").lines());
            }
            Stream.of("Row ", "The link is required", "Any nodes of globals after [\"g\",")
                    .filter(lost::contains)
                    .forEach(seen::add);
        }
        assertThat(seen).hasSize(3);
    }

    @Test
    void aDatabaseOfEveryKindIsSoundAfterLosingAStretchOfPages() throws IOException {
        Path db = create(true, EveryKind::fill);
        for (int percent : List.of(0, 2, 30, 97)) {
            Path damaged = damage(db, ".pages", bytes -> {
                Arrays.fill(bytes, bytes.length / 100 * percent, bytes.length / 100 * (percent + 2), (byte) 0);
                return bytes;
            });
            assertThat(salvage(damaged)).isNotEmpty();
            larch("verify", damaged + "-new").ok();
        }
    }

    private static void fill(LarchDatabase db) {
        Random random = new Random(2);
        db.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Row")
                            .with("a", Scalar.LONG)
                            .with("b", Scalar.LONG)
                            .with("c", Scalar.LONG)
                            .with("up", Link.toOne("Row").asRequired())
                            .with("peers", Link.toSet("Row"))
                            .withIndex(IndexDefinition.on("a")));
            Entities entities = Entities.of(tx);
            for (long id = 1; id <= ROWS; id++) {
                entities.insert(
                        "Row",
                        Map.of(
                                "a",
                                random.nextLong(),
                                "b",
                                random.nextLong(),
                                "c",
                                random.nextLong(),
                                "up",
                                Math.max(1, id - 1)));
                entities.link("Row", id, "peers", 1 + random.nextLong(id));
                Global.of(tx, "g").at(id).set(random.nextLong());
            }
        });
    }

    private static String withoutLinks(String line) {
        return line.replaceAll(",\"(up|peers)\".*", "}");
    }

    private List<String> salvage(Path damaged) {
        Run run = larch("salvage", damaged, damaged + "-new", "--json");
        assertThat(run.err()).isEmpty();
        List<String> lost = Json.parse(run.out())
                .get("lost")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        assertThat(run.code()).isEqualTo(lost.isEmpty() ? 0 : 3);
        return lost;
    }

    private Path create(boolean withoutHistory, Consumer<LarchDatabase> filler) {
        try (LarchDatabase db = LarchDatabase.open(temp.resolve("db"))) {
            filler.accept(db);
            if (withoutHistory) {
                db.purgeHistory();
                db.compact();
            }
        }
        return temp.resolve("db");
    }

    /** Copies a database, with its files of one kind changed, or left out where the change gives null. */
    private Path damage(Path db, String kind, UnaryOperator<byte[]> harm) throws IOException {
        Path copy = Files.createDirectory(temp.resolve("copy" + copies++));
        for (Path file : NewDirectory.list(db)) {
            byte[] bytes =
                    file.toString().endsWith(kind) ? harm.apply(Files.readAllBytes(file)) : Files.readAllBytes(file);
            if (bytes != null) {
                Files.write(copy.resolve(file.getFileName()), bytes);
            }
        }
        return copy;
    }

    private static byte[] flip(byte[] bytes, int at) {
        bytes[at] ^= 0x10;
        return bytes;
    }
}
