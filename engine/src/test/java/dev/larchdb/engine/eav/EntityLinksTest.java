package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EntityLinksTest extends EntityFixture {
    /** Defines A with a link to B, and the entities 1 to 3 of both. */
    private void linked(Link link) {
        define(
                EntityDefinition.of("A").with("b", link.withInverse("a")).withVersion("version"),
                EntityDefinition.of("B"));
        write(entities -> {
            for (int id = 1; id <= 3; id++) {
                entities.insert("B", Map.of("id", id));
                entities.insert("A", link.required() ? Map.of("id", id, "b", id) : Map.of("id", id));
            }
        });
    }

    @Test
    void aToOneChangeFromEitherSideShowsOnBothAndRaisesTheOwnersVersion() {
        linked(Link.toOne("B"));
        patch("A", 1, "b", 2);
        write(entities -> entities.link("B", 2, "a", 3));
        assertThat(links("B", 2, "a")).containsExactly(1L, 3L);
        assertThat(links("A", 3, "b")).containsExactly(2L);
        assertThat(load("A", 3)).isEqualTo(Map.of("b", 2L, "version", 1L));

        write(entities -> entities.unlink("B", 2, "a", 3));
        write(entities -> entities.delete("B", 2));
        assertThat(load("A", 3)).isEqualTo(Map.of("version", 2L));
        assertThat(load("A", 1)).isEqualTo(Map.of("version", 2L));
    }

    @Test
    void aOneToOneLinkTakesItsTargetFromTheFormerOwner() {
        linked(Link.toOne("B").asExclusive());
        patch("A", 1, "b", 1);
        patch("A", 2, "b", 1);

        assertThat(links("B", 1, "a")).containsExactly(2L);
        assertThat(load("A", 1)).isEqualTo(Map.of("version", 2L));
    }

    @Test
    void aManyToManyLinkIsEditedFromEitherSide() {
        linked(Link.toSet("B"));
        write(entities -> {
            entities.setLinks("A", 1, "b", List.of(3, 1, 1));
            entities.setLinks("B", 1, "a", List.of(2, 3));
            assertThat(entities.link("A", 2, "b", 1)).isFalse();
            assertThat(entities.unlink("A", 2, "b", 3)).isFalse();
            assertThat(entities.countLinks("B", 1, "a")).isEqualTo(2);
        });

        assertThat(links("A", 1, "b")).containsExactly(3L);
        assertThat(links("A", 2, "b")).containsExactly(1L);
        assertThat(load("A", 1)).containsEntry("version", 0L);
    }

    @Test
    void aListKeepsItsOrderAndDuplicates() {
        linked(Link.toList("B"));
        write(entities -> entities.setLinks("A", 1, "b", List.of(3, 1, 3, 2)));
        write(entities -> entities.link("B", 1, "a", 1));
        assertThat(links("A", 1, "b")).containsExactly(3L, 1L, 3L, 2L, 1L);
        assertThat(links("B", 3, "a")).containsExactly(1L);

        write(entities -> entities.delete("B", 3));
        assertThat(links("A", 1, "b")).containsExactly(1L, 2L, 1L);
    }

    @Test
    void aLinkToAMissingEntityIsRefusedAndLeavesNothing() {
        linked(Link.toOne("B"));
        write(entities -> {
            assertThatThrownBy(() -> entities.insert("A", Map.of("id", 7, "b", 99)))
                    .isInstanceOf(BrokenLinkException.class)
                    .hasMessageContainingAll("A.b", "B 99");
            assertThatThrownBy(() -> entities.link("A", 99, "b", 1)).isInstanceOf(NoSuchEntityException.class);
            entities.insert("A", Map.of("id", 8));
        });

        assertThat(ids("A")).containsExactly(1L, 2L, 3L, 8L);
    }

    @Test
    void aRequiredLinkCannotBeNullAndKeepsItsTarget() {
        linked(Link.toOne("B").asRequired());

        assertThatThrownBy(() -> save("A"))
                .isInstanceOf(BrokenLinkException.class)
                .hasMessageContaining("A.b is required");
        assertThatThrownBy(() -> write(entities -> entities.unlink("B", 1, "a", 1)))
                .hasMessageContaining("A.b is required");
        assertThatThrownBy(() -> write(entities -> entities.delete("B", 1)))
                .hasMessageContainingAll("B 1 cannot be deleted", "A 1", "A.b");
        write(entities -> entities.batch(() -> {
            entities.delete("B", 1);
            entities.delete("A", 1);
        }));
        assertThat(ids("B")).containsExactly(2L, 3L);
    }

    @Test
    void ownedTargetsGoWithTheirOwnerOrWhenTakenOutButMayMove() {
        linked(Link.toList("B").asOwned());
        write(entities -> entities.setLinks("A", 1, "b", List.of(1, 2, 3)));

        write(entities -> entities.batch(() -> {
            entities.setLinks("A", 1, "b", List.of(1));
            entities.link("A", 2, "b", 2);
        }));
        assertThat(ids("B")).containsExactly(1L, 2L);

        write(entities -> entities.delete("A", 1));
        assertThat(ids("B")).containsExactly(2L);
    }

    @Test
    void aLongCycleOfOwnersIsWrittenInAnyOrderAndDeletedWithoutRecursion() {
        define(EntityDefinition.of("Node")
                .with("next", Link.toOne("Node").asOwned().asRequired()));
        int length = 20_000;
        write(entities -> entities.batch(() -> {
            for (int id = 0; id < length; id++) {
                entities.insert("Node", Map.of("id", id, "next", (id + 1) % length));
            }
        }));

        write(entities -> entities.delete("Node", 5));
        assertThat(ids("Node")).isEmpty();
    }

    @Test
    void aLinkLeadsOnlyToItsTargetTypeOrASubtype() {
        define(
                EntityDefinition.of("Animal"),
                EntityDefinition.of("Dog").withParent("Animal"),
                EntityDefinition.of("Puppy").withParent("Dog"),
                EntityDefinition.of("Walker").with("dogs", Link.toSet("Dog").withInverse("walkers")));
        Object walker = save("Walker");
        Object puppy = save("Puppy");
        Object animal = save("Animal");

        write(entities -> entities.link("Puppy", puppy, "walkers", walker));
        assertThat(links("Walker", walker, "dogs")).containsExactly(puppy);
        assertThatThrownBy(() -> write(entities -> entities.link("Walker", walker, "dogs", animal)))
                .isInstanceOf(BrokenLinkException.class);
        write(entities -> entities.delete("Animal", puppy));
        assertThat(links("Walker", walker, "dogs")).isEmpty();
    }

    @Test
    void loadingAnEntityReadsNoneOfItsManyLinks() {
        define(
                EntityDefinition.of("Genre").with("name", Scalar.STRING).with("best", Link.toList("Track")),
                EntityDefinition.of("Track").with("genre", Link.toOne("Genre")));
        Object genre = save("Genre", "name", "Jazz");
        write(entities -> {
            for (int i = 0; i < 300; i++) {
                entities.link("Genre", genre, "best", entities.insert("Track", Map.of("genre", genre)));
            }
        });

        long keysRead = db.read(snapshot -> {
            assertThat(Entities.of(snapshot).exists("Genre", genre)).isTrue();
            long before = Keys.of(snapshot).keysRead();
            assertThat(Entities.of(snapshot).load("Genre", genre)).isPresent();
            return Keys.of(snapshot).keysRead() - before;
        });
        assertThat(keysRead).isBetween(1L, 2L);
    }

    @Test
    void aRestoreKeepsVersionsAndChecksTargetsAtItsEnd() {
        linked(Link.toOne("B"));
        assertThatThrownBy(() -> restore(77))
                .isInstanceOf(BrokenLinkException.class)
                .hasMessageContaining("B 77");

        restore(9);
        assertThat(load("A", 1)).isEqualTo(Map.of("b", 9L, "version", 41L));
    }

    private void restore(int target) {
        db.write(tx -> {
            Catalog catalog = Catalog.of(Keys.of(tx));
            StoredType a = catalog.entity("A");
            EntityWriter writer = new EntityWriter(KeyEditor.of(tx));
            writer.restore(() -> {
                writer.save(Row.of(a, 1)
                        .set(a.attribute("b").slot(), target)
                        .set(a.attribute("version").slot(), 41));
                return writer.save(Row.of(catalog.entity("B"), 9));
            });
        });
    }
}
