package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LayerCheck;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import java.util.function.Consumer;

/** Checks the invariants of every structure that has keys of its own. Sets and relations are checked as entities. */
public final class StructureCheck implements LayerCheck {
    @Override
    public void check(Keys keys, Consumer<String> problems) {
        NamedPlace.check(keys, Space.BINARY_OBJECT, problems);
        NamedPlace.check(keys, Space.CHARACTER_OBJECT, problems);
        Names.in(keys, Space.TEXT).forEach(name -> new LineOrder(name).check(keys, problems));
        Names.in(keys, Space.TREE).forEach(name -> TreeKeys.of(name).check(keys, problems));
        Names.in(keys, Space.CHAINED).forEach(name -> new Chain(name).check(keys, problems));
        Names.in(keys, Space.TABLE).forEach(name -> new TableCheck(keys, new TableKeys(name), problems).run());
        Names.in(keys, Space.PACKED).forEach(name -> {
            Prefix packed = Names.prefix(Space.PACKED, name);
            if (packed.children(keys).count() != packed.count(keys)) {
                problems.accept("The packed items \"" + name + "\" have more than one item for a key.");
            }
        });
    }
}
