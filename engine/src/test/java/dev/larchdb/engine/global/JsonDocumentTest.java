package dev.larchdb.engine.global;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.ModelContract;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The model is the object that a document would be if it existed. */
class JsonDocumentTest extends ModelContract<ObjectNode> {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final List<String> KEYS = List.of("", "1", "01", "-.5", "a", "~", "~#", "k".repeat(3000));

    record Album(String title, LocalDate released, BigDecimal price, List<String> tracks) {}

    @Override
    protected ObjectNode emptyModel() {
        return JSON.objectNode();
    }

    @Override
    protected ObjectNode copy(ObjectNode model) {
        return model.deepCopy();
    }

    @Override
    protected void step(Transaction tx, ObjectNode model, Random random) {
        JsonDocument part = document(tx);
        JsonNode container = model;
        while (true) {
            String key = any(random, KEYS);
            int index = random.nextInt(container.size() + 1);
            JsonNode child = container.isObject() ? container.get(key) : container.get(index);
            JsonDocument childPart = container.isObject() ? part.at(key) : part.at(index);
            assertThat(childPart.read()).isEqualTo(Optional.ofNullable(child));
            assertThat(part.size()).isEqualTo(container.size());
            if (child != null && child.isContainer() && random.nextInt(5) > 0) {
                container = child;
                part = childPart;
            } else if (random.nextInt(4) == 0) {
                assertThat(childPart.remove()).isEqualTo(child != null);
                assertThat(
                                container instanceof ObjectNode object
                                        ? object.remove(key)
                                        : ((ArrayNode) container).remove(index))
                        .isSameAs(child);
                return;
            } else {
                JsonNode value = anyJson(random, 2);
                if (container instanceof ObjectNode object) {
                    childPart.write(value);
                    object.set(key, value);
                } else if (child == null) {
                    assertThat(part.append(value)).isEqualTo(index);
                    ((ArrayNode) container).add(value);
                } else {
                    childPart.write(value);
                    ((ArrayNode) container).set(index, value);
                }
                return;
            }
        }
    }

    @Override
    protected void assertSame(ItemSpace space, ObjectNode model) {
        assertThat(document(space).read().orElseGet(JSON::objectNode)).isEqualTo(model);
    }

    @Override
    protected void assertSound(ItemSpace space) {
        assertThat(document(space).read().orElseGet(JSON::objectNode).isObject())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "null",
                "\"\"",
                "\"10\"",
                "{}",
                "[]",
                "[[],{},null,[null],\"{}\",false]",
                "{\"1\":[0,{\"0\":1}],\"1.0\":{},\"\":{\"\":null}}",
                "[9007199254740993,123456789012345678901234567890,1.50,1E+400,0.1000000000000000000000001]"
            })
    void textComesBackAsItWasWritten(String json) {
        db.write(tx -> {
            document(tx).writeJson(json);
            assertThat(document(tx).readJson()).contains(json);

            JsonNode tree = JsonMapper.shared().readTree(json);
            document(tx).write(tree);
            assertThat(document(tx).read()).contains(tree);
        });
    }

    @Test
    void objectsAreStoredAndTheirPartsReplaced() {
        db.write(tx -> {
            Global node = Global.of(tx, "albums").at(7);
            JsonDocument album = JsonDocument.of(node);
            album.write(new Album("Blue", LocalDate.of(1971, 6, 22), new BigDecimal("9.90"), List.of("Carey")));
            album.at("tracks").append("River");
            album.at("title").write("Blue (remastered)");

            assertThat(album.at("tracks").at(1).read(String.class)).contains("River");
            assertThat(node.at("title").get()).contains("Blue (remastered)");

            assertThat(album.read(Album.class))
                    .contains(new Album(
                            "Blue (remastered)",
                            LocalDate.of(1971, 6, 22),
                            new BigDecimal("9.90"),
                            List.of("Carey", "River")));
            assertThat(album.at("tracks").read(new TypeReference<List<String>>() {}))
                    .contains(List.of("Carey", "River"));
            album.at("title").write(null);
            assertThat(album.at("title").read(String.class)).isEmpty();
            assertThat(album.at("title").readJson()).contains("null");
        });
    }

    @Test
    void aPartIsReadAndReplacedWithoutTouchingTheRest() {
        db.write(tx -> document(tx)
                .write(IntStream.range(0, 2_000).mapToObj(i -> Map.of("n", i)).toList()));
        db.write(tx -> {
            assertThat(document(tx).at(1_500).readJson()).contains("{\"n\":1500}");
            document(tx).at(1_500).at("n").write(-1);
            assertThat(Keys.of(tx).keysRead()).isLessThan(30);
        });

        KeyChanges changes =
                (KeyChanges) db.history().commit(db.history().latest()).changes();
        assertThat(changes.keyChanges(new byte[0], new byte[] {-1})).hasSize(2);
    }

    @Test
    void aKeyIsNotAnIndex() {
        db.write(tx -> {
            JsonDocument document = document(tx);
            document.writeJson("{\"array\":[5,6],\"object\":{\"1\":7}}");

            assertThat(document.at("array").at("1").read()).isEmpty();
            assertThat(document.at("object").at(1).read()).isEmpty();
            assertThatThrownBy(() -> document.at("array").at("1").write(0))
                    .hasMessage("Cannot write ^doc/array/1, since ^doc/array is not an object.");
            assertThatThrownBy(() -> document.at("object").append(0)).hasMessageContaining("is not an array");
            assertThatThrownBy(() -> document.at("array").at(3).write(0)).hasMessageContaining("only 2 elements");
            assertThat(document.readJson()).contains("{\"array\":[5,6],\"object\":{\"1\":7}}");
        });
    }

    @Test
    void nestingPastTheLimitIsRefusedAndLeavesTheDocument() {
        db.write(tx -> {
            JsonDocument document = document(tx);
            String deepest = "{\"child\":".repeat(200) + "1" + "}".repeat(200);
            document.writeJson(deepest);
            List<Object> cycle = new ArrayList<>();
            cycle.add(List.of(cycle));

            for (Runnable tooDeep : List.<Runnable>of(
                    () -> document.at("child").writeJson(deepest),
                    () -> document.writeJson("[".repeat(201) + "]".repeat(201)),
                    () -> document.writeJson("[".repeat(100_000)),
                    () -> document.write(cycle))) {
                assertThatThrownBy(tooDeep::run)
                        .isInstanceOf(IllegalArgumentException.class)
                        .hasMessageContaining("200 levels");
            }
            assertThat(document.readJson()).contains(deepest);
        });
    }

    @Test
    void aPlainGlobalReadsAsAnObject() {
        db.write(tx -> {
            Global.of(tx, "doc").at("UK", 7).set("London");
            assertThat(document(tx).readJson()).contains("{\"UK\":{\"7\":\"London\"}}");

            Global.of(tx, "doc").at("UK").set(1);
            assertThatThrownBy(() -> document(tx).read()).hasMessageContaining("both a plain value and children");
        });
    }

    @Test
    void editsConflictOnlyWhereTheyWouldBreakTheDocument() {
        db.write(tx -> document(tx).writeJson("{\"a\":{},\"list\":[1,2]}"));

        commitSideBySide(
                db,
                tx -> at(tx, "a").at("x").write(1),
                tx -> at(tx, "a").at("y").write(2));
        assertThat(conflict(
                        db,
                        tx -> at(tx, "a").write(5),
                        tx -> at(tx, "a").at("z").write(3)))
                .isTrue();
        assertThat(conflict(
                        db,
                        tx -> at(tx, "list").at(1).remove(),
                        tx -> at(tx, "list").append(3)))
                .isTrue();
        assertThat(conflict(
                        db,
                        tx -> at(tx, "list").append(3),
                        tx -> at(tx, "list").at(0).remove()))
                .isTrue();
    }

    private static JsonNode anyJson(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 7 : 14)) {
            case 0 -> JSON.nullNode();
            case 1 -> JSON.booleanNode(random.nextBoolean());
            case 2 -> JSON.numberNode(random.nextInt());
            case 3 -> JSON.numberNode(random.nextDouble());
            case 4 -> JSON.numberNode(new BigInteger(200, random).setBit(70));
            case 5 -> JSON.numberNode(Long.MAX_VALUE - random.nextInt(5));
            case 6 -> JSON.stringNode(any(random, KEYS));
            case 7, 8, 9 -> {
                ObjectNode object = JSON.objectNode();
                IntStream.range(0, random.nextInt(4))
                        .forEach(i -> object.set(any(random, KEYS), anyJson(random, depth - 1)));
                yield object;
            }
            default -> {
                ArrayNode array = JSON.arrayNode();
                IntStream.range(0, random.nextInt(4)).forEach(i -> array.add(anyJson(random, depth - 1)));
                yield array;
            }
        };
    }

    private static JsonDocument at(ItemSpace space, String key) {
        return document(space).at(key);
    }

    private static JsonDocument document(ItemSpace space) {
        return JsonDocument.of(Global.of(space, "doc"));
    }
}
