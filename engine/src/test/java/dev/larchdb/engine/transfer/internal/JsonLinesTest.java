package dev.larchdb.engine.transfer.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.structure.ItemSet;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonLinesTest {
    private static LarchDatabase source;
    private static String export;

    private final LarchDatabase target = LarchDatabase.inMemory();

    @BeforeAll
    static void exportEveryKind() {
        source = LarchDatabase.inMemory();
        EveryKind.fill(source);
        export = export(source);
    }

    @AfterAll
    static void closeSource() {
        source.close();
    }

    @AfterEach
    void closeTarget() {
        target.close();
    }

    @Test
    void everyKeyOfEverySpaceComesBack() {
        // A new space fails here until EveryKind has something in it. Only an unfinished index has progress.
        // A listener's position is a commit's number, which means nothing in another database, so it is not exported.
        assertThat(Arrays.stream(Space.values())
                        .filter(space ->
                                source.read(s -> EveryKind.keys(s, space)).isEmpty()))
                .containsExactlyInAnyOrder(Space.INDEX_PROGRESS, Space.LISTENER);

        load(export);

        assertThat(EveryKind.differences(source, target)).isEmpty();
        assertThat(target.verify()).isEmpty();
        assertThat(target.history().latest()).isEqualTo(1);
        assertThat(target.<Object>writeAndGet(tx -> Entities.of(tx).insert("Track", Map.of())))
                .isEqualTo(5L);
    }

    @Test
    void aSchemaWithAPastComesBackAsItIsNow() {
        try (LarchDatabase evolved = LarchDatabase.inMemory()) {
            evolved.write(tx -> {
                Schema schema = Schema.of(tx);
                schema.define(
                        EntityDefinition.of("Old"),
                        EntityDefinition.of("Zed").with("gone", Scalar.STRING).with("n", Scalar.INT));
                Entities.of(tx).insert("Old", Map.of());
                Entities.of(tx).insert("Zed", Map.of("gone", "x", "n", 3));
                schema.dropEntity("Old");
                schema.dropAttribute("Zed", "gone");
                schema.define(EntityDefinition.of("Zed")
                        .with("n", new ValueType.ListOf(Scalar.LONG))
                        .withVersion("version"));
                schema.define(EntityDefinition.of("Zed")
                        .with("late", Link.toOne("Zed").asRequired()));
                schema.renameEntity("Zed", "Alpha");
                ItemSet.of(tx, Item.of("tags")).add(Item.of("a", 1));
            });
            load(export(evolved));

            assertThat(export(target))
                    .isEqualTo(export(evolved))
                    .contains("{\"$type\":\"Alpha\",\"id\":1,\"n\":[3],\"late\":null}");
            assertThat(target.<List<Item>>read(
                            s -> ItemSet.of(s, Item.of("tags")).members().toList()))
                    .containsExactly(Item.of("a", 1));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            \\{"\\$end.*               |                         | x: The export was cut short
            "\\$larch":1               | "\\$larch":2            | line 1, column 11: Expected format 1
            "next":3                   | "next":9                | column 49: Track.next links to Track 9, which does not exist
            "part":3,"targets":\\[     | "part":3,"targets":[9,  | Playlist.order links to Track 9
            "Track","id":2}            | "Track","id":1}         | Track 1 exists already
            "Track","id":2}            | "Track"}                | This Track has no "id"
            "link":"Track"}            | "link":"Trak"}          | Track.next links to Trak
            (?m)^.*"logo"],"part":2.*       |                         | The next part of this large object is missing
            (?m)^.*"logo"],"part":1.*       |                         | Expected part 1
            (?m)^.*"\\$global":"Staff".*    | $0$0                    | has a value already
            "\\$key":"tree"            | "\\$key":"row"          | Expected a kind of structure
            \\{"\\$key":"text".*      |                         | keys:
            "Harbour"                  | "Harbour                | This is not JSON
            """)
    void aDamagedExportIsRefusedAndChangesNothing(String pattern, String replacement, String message) {
        String damaged = export.replaceFirst(pattern, replacement == null ? "" : replacement);
        assertThat(damaged.equals(export)).isFalse();

        assertThatThrownBy(() -> load(damaged))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
        assertThat(target.history().latest()).isZero();
    }

    private void load(String text) {
        TextFile file = TextFile.of("x", () -> new ByteArrayInputStream(text.getBytes(UTF_8)), null);
        Loader.load(target, JsonLines.read(file), Spelling.EXACT, "", count -> {});
    }

    private static String export(LarchDatabase db) {
        try (Snapshot snapshot = db.snapshot()) {
            StringWriter text = new StringWriter();
            JsonLines.write(snapshot, text, count -> {});
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
