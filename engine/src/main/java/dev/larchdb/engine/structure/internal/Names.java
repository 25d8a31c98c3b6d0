package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.stream.Stream;

/** The start of a structure's keys: its space and its name, which is short enough to leave room for the rest. */
public final class Names {
    public static final int MAX_BYTES = 800;

    private Names() {}

    public static Prefix prefix(Space space, String name) {
        return Prefix.of(check(space.key().string(name), "a structure"));
    }

    /** Returns the names of the structures that have keys in a space. */
    static Stream<String> in(Keys keys, Space space) {
        return Prefix.of(space.key())
                .children(keys)
                .map(named -> named.reader(1).string());
    }

    static KeyWriter check(KeyWriter name, String what) {
        if (name.length() > MAX_BYTES) {
            throw new IllegalArgumentException("The name of " + what + " takes " + name.length()
                    + " bytes, and the limit is " + MAX_BYTES + ". Use a shorter one.");
        }
        return name;
    }
}
