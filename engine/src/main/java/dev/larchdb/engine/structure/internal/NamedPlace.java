package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A large object that stands by itself. Its keys are the bytes of its name as one component, then its chunks. */
public record NamedPlace(Space space, Item name) implements ObjectPlace {
    public NamedPlace {
        Names.check(space.key().bytes(name.toBytes()), "a large object");
    }

    public static Stream<Item> names(KeySource source, Space space) {
        return source.stream(keys -> Prefix.of(space.key())
                .children(keys)
                .map(object -> Item.fromBytes(object.reader(1).bytes())));
    }

    static void check(Keys keys, Space space, Consumer<String> problems) {
        names(KeySource.over(keys), space)
                .map(name -> new NamedPlace(space, name))
                .filter(place -> !place.forReading(keys).isIntact(keys))
                .forEach(place -> problems.accept("The chunks of " + place + " do not follow one another."));
    }

    @Override
    public Chunks forReading(Keys keys) {
        return new Chunks(space.key().bytes(name.toBytes()).toBytes());
    }

    @Override
    public Chunks forWriting(KeyEditor editor) {
        return forReading(editor);
    }

    @Override
    public String toString() {
        return "the large object " + name;
    }
}
