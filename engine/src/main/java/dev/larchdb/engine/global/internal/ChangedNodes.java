package dev.larchdb.engine.global.internal;

import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the nodes of globals whose values were set, changed or removed. */
public final class ChangedNodes {
    private ChangedNodes() {}

    /** A global's name, and subscripts as {@code Global.at} takes them. */
    public record Node(String name, List<Object> subscripts) {}

    /** Returns each node once, in order and lazily. */
    public static Stream<Node> of(KeyChanges changes) {
        Prefix all = Prefix.of(Space.GLOBAL.key());
        Iterator<KeyChanges.KeyChange> keys =
                changes.keyChanges(all.bytes(), all.end()).iterator();
        return LazyStream.of(new Supplier<@Nullable Node>() {
            private @Nullable Node last;

            @Override
            public @Nullable Node get() {
                while (keys.hasNext()) {
                    byte[] key = keys.next().key();
                    Node node = read(new KeyReader(key, all.length(), key.length));
                    if (!node.equals(last)) {
                        last = node;
                        return node;
                    }
                }
                return null;
            }
        });
    }

    /** A null ends the subscripts, and the value follows it. */
    private static Node read(KeyReader key) {
        String name = key.string();
        List<Object> subscripts = new ArrayList<>();
        for (Object subscript = key.value(); subscript != null; subscript = key.value()) {
            subscripts.add(subscript);
        }
        return new Node(name, subscripts);
    }
}
