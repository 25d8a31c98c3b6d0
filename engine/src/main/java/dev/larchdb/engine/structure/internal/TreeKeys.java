package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.Item;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The keys of a path tree. Each node has one key, apart from its data, so that counting keys gives a subtree's size.
 *
 * <pre>
 * name, 0, segments...                 a node, whose parent has such a key too
 * name, 1, segments..., null, value    its data
 * </pre>
 */
public record TreeKeys(String name, Prefix nodes, Prefix data) {
    public static TreeKeys of(String name) {
        Prefix all = Names.prefix(Space.TREE, name);
        return new TreeKeys(name, all.then(0), all.then(1));
    }

    public Prefix node(Item path) {
        return Prefix.of(nodes.key().raw(path.toBytes()));
    }

    /** Returns the range of the data of a node and of all below it. */
    public Prefix dataBelow(Item path) {
        return Prefix.of(data.key().raw(path.toBytes()));
    }

    public Prefix slot(Item path) {
        return dataBelow(path).then(null);
    }

    /** Returns the path in the key of a node, or in the prefix of its data. */
    public Item path(byte[] key) {
        return Item.fromBytes(Arrays.copyOfRange(key, nodes.length(), key.length));
    }

    void check(Keys keys, Consumer<String> problems) {
        Prefix.each(nodes.ascending(keys), cursor -> path(cursor.copyKey()))
                .filter(path -> path.size() > 0
                        && !keys.contains(node(path.prefix(path.size() - 1)).bytes()))
                .forEach(path -> problems.accept("The node " + path + " of the tree \"" + name + "\" has no parent."));
        Prefix.groups(data.ascending(keys), data::lengthThroughNull)
                .map(slot -> path(slot.cut(slot.length() - 1).bytes()))
                .filter(path -> !keys.contains(node(path).bytes()) || !StoredValue.isIntact(keys, slot(path)))
                .forEach(path -> problems.accept(
                        "The data at " + path + " of the tree \"" + name + "\" has no node, or is not one value."));
    }
}
