package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.internal.TreeKeys;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node of a tree that is addressed by paths, as directories are. A node exists from its creation to its deletion,
 * with or without data or children, and creating one creates those above it.
 *
 * <p>A segment is any component of an {@link Item} but null, and children come in the order of items. An instance only
 * names its node, and two that name the same node are equal.
 */
public final class PathTree {
    private final KeySource source;
    private final TreeKeys tree;
    private final Item path;

    private PathTree(KeySource source, TreeKeys tree, Item path) {
        this.source = source;
        this.tree = tree;
        this.path = path;
    }

    /** Returns the root of a tree. */
    public static PathTree of(ItemSpace space, String name) {
        return new PathTree(KeySource.of(space), TreeKeys.of(name), Item.of());
    }

    /** Returns the node below this one that the segments lead to. */
    public PathTree at(Object... segments) {
        Item more = Item.of(segments);
        if (more.components().contains(null)) {
            throw new IllegalArgumentException("A segment of a path cannot be null, as in " + more + ".");
        }
        return below(more);
    }

    public Item path() {
        return path;
    }

    public boolean exists() {
        return source.read(keys -> keys.contains(node().bytes()));
    }

    /** Creates this node, and tells whether it was missing. */
    public boolean create() {
        return source.write(this::create);
    }

    /** Creates this node if need be and gives it data, which may be anything that a global holds but a JSON marker. */
    public void set(Object data) {
        source.write(editor -> {
            create(editor);
            StoredValue.write(editor, tree.slot(path), data);
            return data;
        });
    }

    public Optional<Object> get() {
        return source.read(keys -> Optional.ofNullable(StoredValue.read(keys, tree.slot(path))));
    }

    /** Removes this node's data, and keeps the node. */
    public void unset() {
        source.write(tree.slot(path)::deleteAll);
    }

    /** Returns the children in order, lazily. */
    public Stream<PathTree> children() {
        return source.stream(keys -> node().children(keys).map(child -> with(tree.path(child.bytes()))));
    }

    /** Returns this node and all below it, lazily, each before its children. */
    public Stream<PathTree> walk() {
        return source.stream(keys -> paths(keys).map(this::with));
    }

    /** Returns the number of nodes that {@link #walk()} gives, in O(log n). */
    public long size() {
        return source.read(node()::count);
    }

    /** Removes this node and all below it, and returns their number. */
    public long delete() {
        return source.write(this::delete);
    }

    /** Copies this subtree to a node that does not exist yet, which may be in another tree or database. */
    public void copyTo(PathTree target) {
        target.source.write(editor -> source.read(keys -> copy(keys, target, editor)));
    }

    /** Moves this subtree to a node of the same transaction that does not exist yet. */
    public void moveTo(PathTree target) {
        source.write(editor -> target.source.read(targetKeys -> {
            if (targetKeys != editor) {
                throw new IllegalArgumentException("Cannot move " + this + " to a node of another transaction."
                        + " Copy it there, and delete it here.");
            }
            copy(editor, target, editor);
            return delete(editor);
        }));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PathTree that && tree.equals(that.tree) && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return 31 * tree.hashCode() + path.hashCode();
    }

    @Override
    public String toString() {
        return tree.name() + path;
    }

    private Prefix node() {
        return tree.node(path);
    }

    private PathTree with(Item other) {
        return new PathTree(source, tree, other);
    }

    private PathTree below(Item more) {
        int length = tree.nodes().length() + path.byteLength() + more.byteLength();
        if (length > StoredValue.MAX_PATH_BYTES) {
            throw new IllegalArgumentException("A path in the tree \"" + tree.name() + "\" takes " + length
                    + " bytes with that name, and the limit is " + StoredValue.MAX_PATH_BYTES + ". Shorten it.");
        }
        return with(path.concat(more));
    }

    private Stream<Item> paths(Keys keys) {
        return Prefix.each(node().ascending(keys), cursor -> tree.path(cursor.copyKey()));
    }

    private boolean create(KeyEditor editor) {
        int size = path.size();
        for (int depth = size; depth >= 0; depth--) {
            Prefix above = tree.node(path.prefix(depth));
            if (editor.contains(above.bytes())) {
                editor.guard(above.bytes(), above.bound(0));
                return depth < size;
            }
            above.insert(editor);
        }
        return true;
    }

    private long delete(KeyEditor editor) {
        tree.dataBelow(path).deleteAll(editor);
        return node().deleteAll(editor);
    }

    private PathTree copy(Keys keys, PathTree target, KeyEditor editor) {
        if (!keys.contains(node().bytes())) {
            throw new NoSuchElementException("There is no node " + this + " to copy or move.");
        }
        if (keys == editor && target.node().startsWith(node())) {
            throw new IllegalArgumentException("Cannot copy or move " + this + " to " + target + ", which is in it.");
        }
        if (!target.create(editor)) {
            throw new IllegalStateException(
                    "Cannot copy or move " + this + " to " + target + ", which exists. Delete that first.");
        }
        int depth = path.size();
        return editor.inBulk(() -> {
            paths(keys).forEach(from -> {
                PathTree copy = target.below(from.suffix(depth));
                copy.node().insert(editor);
                Object data = StoredValue.read(keys, tree.slot(from));
                if (data != null) {
                    StoredValue.write(editor, target.tree.slot(copy.path), data);
                }
            });
            return target;
        });
    }
}
