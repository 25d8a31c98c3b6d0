package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.eav.EntityChange;
import dev.larchdb.engine.eav.internal.value.Display;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** An event whose members are read from its commit when they are asked for. */
record LoggedEvent<T>(
        Commit commit,
        EntityChange.Kind kind,
        String type,
        Object id,
        Optional<T> before,
        Optional<T> after,
        Set<String> changed,
        BiFunction<String, Boolean, Stream<Object>> members)
        implements EntityChangeEvent<T> {

    @Override
    public List<Object> added(String link) {
        return members.apply(link, true).toList();
    }

    @Override
    public List<Object> removed(String link) {
        return members.apply(link, false).toList();
    }

    @Override
    public String toString() {
        return kind + " " + type + " " + Display.value(id) + " " + changed + " in commit " + commit.number();
    }
}
