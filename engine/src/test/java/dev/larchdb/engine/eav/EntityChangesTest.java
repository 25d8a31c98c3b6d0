package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Keys;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntityChangesTest extends EntityFixture {

    @Test
    void aCommitTellsValuesOnBothSidesAndTheMembersOfLinksAtBothEnds() {
        school();
        write(entities -> {
            entities.patch("Student", 1, Map.of("name", "Ada L."));
            entities.setLinks("Student", 1, "attends", List.of(8));
            entities.insert("Student", Map.of("id", 2, "name", "Ben", "tutor", 1));
        });

        List<EntityChange> changes = changesOf(lastCommit());

        assertThat(changes)
                .map(EntityChange::toString)
                .containsExactly(
                        "UPDATE Lecture 7 [attendedBy]",
                        "UPDATE Lecture 8 [attendedBy]",
                        "UPDATE Student 1 [name, attends]",
                        "INSERT Student 2 [name, tutor]");
        EntityChange ada = changes.get(2);
        assertThat(ada.before().orElseThrow().values()).isEqualTo(Map.of("name", "Ada"));
        assertThat(ada.after().orElseThrow().values()).isEqualTo(Map.of("name", "Ada L."));
        assertThat(ada.added("attends")).containsExactly(8L);
        assertThat(ada.removed("attends")).containsExactly(7L);
        assertThat(changes.get(0).removed("attendedBy")).containsExactly(1L);
        assertThat(changes.get(3).before()).isEmpty();
        assertThat(changes.get(3).added("tutor")).containsExactly(1L);
        assertThatThrownBy(() -> ada.added("name"))
                .isInstanceOf(SchemaException.class)
                .hasMessage("Student.name is not a link.");
    }

    @Test
    void eachCommitIsReadByItsOwnSchema() {
        school();
        long filled = lastCommit();
        alter(schema -> {
            schema.renameEntity("Student", "Pupil");
            schema.dropAttribute("Pupil", "attends");
            schema.dropAttribute("Pupil", "name");
            schema.dropEntity("Lecture");
        });

        EntityChange inserted = changesOf(filled).get(2);
        List<EntityChange> dropped = changesOf(lastCommit());

        assertThat(inserted).hasToString("INSERT Student 1 [name, attends]");
        assertThat(inserted.after().orElseThrow().get("name")).isEqualTo("Ada");
        assertThat(dropped)
                .map(EntityChange::toString)
                .containsExactly(
                        "DELETE Lecture 7 [title, attendedBy]",
                        "DELETE Lecture 8 [title]",
                        "UPDATE Pupil 1 [name, attends]");
        assertThat(dropped.get(0).before().orElseThrow().get("title")).isEqualTo("Botany");
        assertThat(dropped.get(2).before().orElseThrow().type()).isEqualTo("Student");
        assertThat(dropped.get(2).removed("attends")).containsExactly(7L);
    }

    @Test
    void anUpdateHasItsEntitysOwnTypeAndIsFoundUnderThatAlone() {
        define(
                EntityDefinition.of("Track").with("name", Scalar.STRING),
                EntityDefinition.of("Live").withParent("Track"));
        save("Track", "id", 1);
        save("Live", "id", 2);
        write(entities -> List.of(1, 2).forEach(id -> entities.patch("Track", id, Map.of("name", "x"))));

        try (EntityChanges changes = EntityChanges.between(db.history(), lastCommit() - 1, lastCommit())) {
            assertThat(changes.ofType("Track").map(EntityChange::type)).containsExactly("Track", "Live");
            assertThat(changes.ofType("Live").map(EntityChange::id)).containsExactly(2L);
            assertThat(changes.ofType("Unheard")).isEmpty();
        }
    }

    @Test
    void oneEntitysRevisionsAreReadByTheirOwnSchemasToo() {
        school();
        write(entities -> entities.link("Student", 1, "attends", 8));
        patch("Lecture", 8, "title", "Zoo");
        alter(schema -> schema.renameAttribute("Lecture", "title", "subject"));
        StoredType lecture = db.read(snapshot -> Catalog.of(Keys.of(snapshot)).entity("Lecture"));

        try (EntityHistory past = new EntityHistory(db.history())) {
            assertThat(past.deltas(lecture, 8L, lastCommit()).map(found -> new EntityChange(found.delta()).toString()))
                    .containsExactly(
                            "UPDATE Lecture 8 [title]", "UPDATE Lecture 8 [attendedBy]", "INSERT Lecture 8 [title]");
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theFeedReplayedIntoAModelEqualsTheDatabase(long seed) {
        RandomShop shop = new RandomShop(db, new Random(seed));
        ChangeFeed feed = db.history().feed(0);
        Map<String, Map<String, Object>> model = new TreeMap<>();
        for (int round = 0; round < 60; round++) {
            IntStream.range(0, 5).forEach(unused -> shop.commit());
            while (feed.position() < lastCommit()) {
                changesOf(feed.poll(Duration.ZERO).orElseThrow().number()).forEach(change -> replay(change, model));
            }
            Map<String, Map<String, Object>> stored = db.read(RandomShop::contents);
            stored.values().forEach(values -> {
                values.remove("audio");
                values.replaceAll((name, value) -> value instanceof List<?> ids ? Set.copyOf(ids) : value);
            });
            assertThat(model).isEqualTo(stored);
        }
    }

    private static void replay(EntityChange change, Map<String, Map<String, Object>> model) {
        String root = change.type().replace("Live", "Track");
        Map<String, Object> known = model.remove(root + " " + change.id());
        Map<String, Object> next = new TreeMap<>();
        for (String link : RandomShop.COLLECTIONS.get(root)) {
            Set<Object> members = new HashSet<>(known == null ? Set.of() : (Set<?>) known.remove(link));
            change.removed(link).forEach(id -> assertThat(members.remove(id)).isTrue());
            change.added(link).forEach(id -> assertThat(members.add(id)).isTrue());
            next.put(link, members);
        }
        assertThat(change.before().map(EntityChangesTest::valuesOf).orElse(null))
                .isEqualTo(known);
        change.after().ifPresent(after -> {
            next.putAll(valuesOf(after));
            model.put(root + " " + change.id(), next);
        });
    }

    private static Map<String, Object> valuesOf(Entity entity) {
        Map<String, Object> values = new TreeMap<>(entity.values());
        values.remove("version");
        values.put("$type", entity.type());
        return values;
    }

    private List<EntityChange> changesOf(long commit) {
        try (EntityChanges changes = EntityChanges.of(db.history(), db.history().commit(commit))) {
            return changes.all().toList();
        }
    }

    private void school() {
        define(
                EntityDefinition.of("Lecture").with("title", Scalar.STRING),
                EntityDefinition.of("Student")
                        .with("name", Scalar.STRING)
                        .with("tutor", Link.toOne("Student"))
                        .with("attends", Link.toSet("Lecture").withInverse("attendedBy")));
        write(entities -> {
            entities.insert("Lecture", Map.of("id", 7, "title", "Botany"));
            entities.insert("Lecture", Map.of("id", 8, "title", "Zoology"));
            entities.insert("Student", Map.of("id", 1, "name", "Ada"));
            entities.link("Student", 1, "attends", 7);
        });
    }
}
