package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.ListOf;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.internal.space.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random edits, alone and in batches, must succeed and fail as those of a plain model do, and leave the same data. */
class EntityModelTest extends EntityFixture {
    private static final int IDS = 8;
    private static final List<String> LINKS = List.copyOf(EntityModel.LINKS.keySet());
    private static final List<String> NAMES = Arrays.asList(
            null, null, "a", "b", "c", "d", "e", "", "x".repeat(300), "x".repeat(3000) + "1", "x".repeat(3000) + "2");

    private record Edit(String description, Consumer<Entities> real, Consumer<EntityModel> model) {}

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void randomEditsEqualTheModel(int seed) {
        EntityDefinition node = EntityDefinition.of("Node")
                .with("name", Scalar.STRING)
                .with("tags", new ListOf(Scalar.INT))
                .withIndex(IndexDefinition.on("tags"))
                .withIndex(IndexDefinition.on("name").asUnique())
                .withIndex(IndexDefinition.on("peer", "name"));
        for (Map.Entry<String, Link> link : EntityModel.LINKS.entrySet()) {
            node = node.with(link.getKey(), link.getValue().withInverse(link.getKey() + "Of"));
        }
        define(node, EntityDefinition.of("Leaf").withParent("Node"));

        Random random = new Random(seed);
        EntityModel model = new EntityModel();
        int refused = 0;
        for (int round = 0; round < 40; round++) {
            try (Transaction tx = db.begin()) {
                Entities entities = Entities.of(tx);
                for (int step = 0; step < 10; step++) {
                    List<Edit> edits = new ArrayList<>();
                    for (int n = random.nextInt(4) == 0 ? 3 : 1; n > 0; n--) {
                        edits.add(edit(random));
                    }
                    EntityModel next = model.after(
                            copy -> edits.forEach(edit -> edit.model().accept(copy)));
                    String described =
                            edits.stream().map(Edit::description).toList().toString();
                    assertThat(succeeds(entities, edits)).as(described).isEqualTo(next != null);
                    refused += next == null ? 1 : 0;
                    model = next == null ? model : next;
                    assertEqual(entities, Keys.of(tx), model, described);
                }
                tx.commit();
            }
            assertThat(db.verify()).isEmpty();
        }
        assertThat(refused).isBetween(20, 300);
    }

    private static boolean succeeds(Entities entities, List<Edit> edits) {
        try {
            entities.batch(() -> edits.forEach(edit -> edit.real().accept(entities)));
            return true;
        } catch (BrokenLinkException | DuplicateValueException | NoSuchEntityException e) {
            return false;
        }
    }

    private static Edit edit(Random random) {
        long id = random.nextInt(IDS);
        long other = random.nextInt(IDS);
        String link = LINKS.get(random.nextInt(LINKS.size()));
        String name = NAMES.get(random.nextInt(NAMES.size()));
        List<Integer> tags = random.ints(random.nextInt(3), 0, 4).boxed().toList();
        int most = EntityModel.LINKS.get(link).cardinality() == Link.Cardinality.ONE ? 2 : 5;
        List<Long> targets = random.longs(random.nextInt(most), 0, IDS).boxed().toList();
        String what = " " + id + " " + link + " " + other + " " + targets;
        return switch (random.nextInt(12)) {
            case 0, 1, 2 ->
                new Edit(
                        "insert" + what,
                        entities -> {
                            if (!entities.exists("Node", id)) {
                                entities.insert(other % 2 == 0 ? "Node" : "Leaf", Map.of("id", id));
                            }
                        },
                        model -> model.insertIfAbsent(id));
            case 3, 4 ->
                new Edit(
                        "patch" + what,
                        entities -> entities.patch("Node", id, values("name", name, "tags", tags)),
                        model -> model.patch(id, name, tags));
            case 5 -> new Edit("delete" + what, entities -> entities.delete("Node", id), model -> model.delete(id));
            case 6, 7 ->
                new Edit(
                        "link" + what,
                        entities -> entities.link("Node", id, link, other),
                        model -> model.link(link, id, other));
            case 8 ->
                new Edit(
                        "link back" + what,
                        entities -> entities.link("Node", other, link + "Of", id),
                        model -> model.link(link, id, other));
            case 9 ->
                new Edit(
                        "unlink" + what,
                        entities -> entities.unlink("Node", id, link, other),
                        model -> model.unlink(link, id, other));
            default ->
                new Edit(
                        "set" + what,
                        entities -> entities.setLinks("Node", id, link, targets),
                        model -> model.set(link, id, targets));
        };
    }

    private static void assertEqual(Entities entities, Keys keys, EntityModel model, String step) {
        assertThat(entities.ids("Node").toList()).as(step).isEqualTo(model.ids());
        List<int[]> tagEntries = new ArrayList<>();
        for (long id : model.ids()) {
            Entity entity = entities.load("Node", id).orElseThrow();
            assertThat(entity.get("name")).as(step).isEqualTo(model.name(id));
            assertThat(entity.get("tags")).as(step).isEqualTo(model.tags(id));
            List<Integer> tags = model.tags(id) == null || model.tags(id).isEmpty() ? List.of(-1) : model.tags(id);
            tags.stream().distinct().forEach(tag -> tagEntries.add(new int[] {tag, (int) id}));
            for (String link : LINKS) {
                assertThat(entities.links("Node", id, link).toList()).as(step).isEqualTo(model.targets(link, id));
                assertThat(entities.links("Node", id, link + "Of").toList())
                        .as(step)
                        .isEqualTo(model.owners(link, id));
            }
        }
        tagEntries.sort(Comparator.comparingInt(entry -> entry[0]));
        assertThat(indexOrder(keys, "Node", 0))
                .as(step)
                .isEqualTo(tagEntries.stream().map(entry -> (long) entry[1]).toList());
    }
}
