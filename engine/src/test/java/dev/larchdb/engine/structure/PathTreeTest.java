package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class PathTreeTest extends ModelContract<Map<Item, Optional<Object>>> {
    @Override
    protected Map<Item, Optional<Object>> emptyModel() {
        return new TreeMap<>();
    }

    @Override
    protected Map<Item, Optional<Object>> copy(Map<Item, Optional<Object>> model) {
        return new TreeMap<>(model);
    }

    @Override
    protected void step(Transaction tx, Map<Item, Optional<Object>> model, Random random) {
        Item path = anyPath(random);
        PathTree node = node(tx, path);
        Map<Item, Optional<Object>> subtree = new TreeMap<>(model);
        subtree.keySet().removeIf(other -> !other.startsWith(path));
        switch (random.nextInt(8)) {
            case 0 -> assertThat(node.create()).isEqualTo(create(model, path));
            case 1, 2, 3 -> {
                Object data = anyValue(random);
                node.set(data);
                create(model, path);
                model.put(path, Optional.of(data));
            }
            case 4 -> {
                node.unset();
                model.computeIfPresent(path, (key, data) -> Optional.empty());
            }
            case 5 -> {
                assertThat(node.delete()).isEqualTo(subtree.size());
                model.keySet().removeAll(subtree.keySet());
            }
            default -> copyOrMove(tx, model, path, subtree, random);
        }
    }

    private void copyOrMove(
            Transaction tx,
            Map<Item, Optional<Object>> model,
            Item from,
            Map<Item, Optional<Object>> subtree,
            Random random) {
        Item to = anyPath(random);
        boolean move = random.nextBoolean();
        Runnable action = move
                ? () -> node(tx, from).moveTo(node(tx, to))
                : () -> node(tx, from).copyTo(node(tx, to));
        if (subtree.isEmpty()) {
            assertThatThrownBy(action::run).isInstanceOf(NoSuchElementException.class);
        } else if (to.startsWith(from)) {
            assertThatThrownBy(action::run).hasMessageContaining("which is in it");
        } else if (model.containsKey(to)) {
            assertThatThrownBy(action::run).hasMessageContaining("which exists");
        } else {
            action.run();
            create(model, to);
            subtree.forEach((path, data) -> model.put(to.concat(path.suffix(from.size())), data));
            model.keySet().removeIf(path -> move && path.startsWith(from));
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Map<Item, Optional<Object>> model) {
        assertThat(node(space, Item.of()).walk().map(PathTree::path)).containsExactlyElementsOf(model.keySet());
        assertThat(node(space, Item.of()).exists()).isEqualTo(!model.isEmpty());
        model.forEach((path, data) -> {
            PathTree node = node(space, path);
            List<Item> subtree =
                    model.keySet().stream().filter(p -> p.startsWith(path)).toList();
            assertThat(node.get()).isEqualTo(data);
            assertThat(node.size()).isEqualTo(subtree.size());
            assertThat(node.children().map(PathTree::path).toList())
                    .isEqualTo(subtree.stream()
                            .filter(p -> p.size() == path.size() + 1)
                            .toList());
        });
    }

    @Test
    void movesASubtreeWithItsData() {
        db.write(tx -> {
            PathTree shelves = PathTree.of(tx, "shelves");
            shelves.at("rock", "metal", "doom").set("bottom left");
            shelves.at("rock", "metal").moveTo(shelves.at("metal"));
            assertThat(shelves.at("metal", "doom").get()).contains("bottom left");
            assertThat(shelves.children()).containsExactly(shelves.at("metal"), shelves.at("rock"));
            assertThat(shelves.size()).isEqualTo(4);

            shelves.delete();
        });

        assertThat(db.statistics().keys()).isZero();
    }

    @Test
    void copiesFromASnapshotButCannotMoveFromOne() {
        db.write(tx -> node(tx, Item.of("a", "b")).set(1));
        try (Snapshot before = db.snapshot()) {
            db.write(tx -> {
                node(tx, Item.of("a")).delete();
                node(before, Item.of("a")).copyTo(node(tx, Item.of("a")));

                assertThat(node(tx, Item.of("a", "b")).get()).contains(1L);
                assertThatThrownBy(() -> node(tx, Item.of("a")).moveTo(node(before, Item.of("c"))))
                        .hasMessageContaining("another transaction");
            });
        }
    }

    @Test
    void aMoveThatWouldMakeAPathTooLongChangesNothing() {
        db.write(tx -> {
            PathTree root = node(tx, Item.of());
            root.at("a", "x".repeat(1000)).create();

            assertThatThrownBy(() -> root.at("a").moveTo(root.at("y".repeat(1000))))
                    .hasMessageContaining("the limit is 1880");
            assertThat(root.size()).isEqualTo(3);
        });
    }

    @Test
    void aNewChildAndTheDeletionOfItsParentNeverBothCommit() {
        Item parent = Item.of("a");
        db.write(tx -> node(tx, parent).create());
        commitSideBySide(
                db,
                tx -> node(tx, parent).at(1).create(),
                tx -> node(tx, parent).at(2).create());
        assertThat(conflict(
                        db,
                        tx -> node(tx, parent).at(3).create(),
                        tx -> node(tx, parent).delete()))
                .isTrue();
        assertThat(conflict(
                        db,
                        tx -> node(tx, parent).delete(),
                        tx -> node(tx, parent).at(4).create()))
                .isTrue();
    }

    private static boolean create(Map<Item, Optional<Object>> model, Item path) {
        boolean missing = !model.containsKey(path);
        for (int depth = 0; depth <= path.size(); depth++) {
            model.putIfAbsent(path.prefix(depth), Optional.empty());
        }
        return missing;
    }

    private static Item anyPath(Random random) {
        Item path = Item.of();
        for (int depth = random.nextInt(20) == 0 ? 0 : 1 + random.nextInt(3); depth > 0; depth--) {
            path = path.append(PathTreeTest.<Object>any(random, List.of("", "a", 1L)));
        }
        return path;
    }

    private static PathTree node(ItemSpace space, Item path) {
        return PathTree.of(space, "tree").at(path.components().toArray());
    }
}
