package dev.larchdb.engine.global.internal;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LayerCheck;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import java.util.function.Consumer;

/** Checks that each node of a global that has keys has exactly one whole value. */
public final class GlobalCheck implements LayerCheck {
    @Override
    public void check(Keys keys, Consumer<String> problems) {
        Prefix all = Prefix.of(Space.GLOBAL.key());
        Prefix.groups(all.ascending(keys), all::lengthThroughNull)
                .filter(slot -> !StoredValue.isIntact(keys, slot))
                .forEach(slot -> problems.accept("The global node "
                        + slot.cut(slot.length() - 1).describe() + " does not hold exactly one whole value."));
    }
}
