package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Shape.Sort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What a query has declared, with all that the queries around it have, and the arguments of the whole statement. */
final class Scope {
    /** An alias of an entity, or a path to one. */
    record Entity(String path, Shape shape) {}

    /** What a joined collection offers, such as its element or its index. */
    record Value(String text, Sort sort) {}

    final List<Entity> entities = new ArrayList<>();
    final List<Value> values = new ArrayList<>();
    final Map<String, Object> arguments;
    final int depth;

    /** The aliases from which no path may cross a link. */
    Predicate<Entity> stays = entity -> false;

    private final List<String> aliases;

    Scope() {
        arguments = new LinkedHashMap<>();
        aliases = new ArrayList<>();
        depth = 0;
    }

    Scope(Scope outer) {
        arguments = outer.arguments;
        aliases = outer.aliases;
        depth = outer.depth + 1;
    }

    String newAlias() {
        aliases.add(Character.toString('a' + aliases.size() % 26) + (aliases.size() < 26 ? "" : aliases.size()));
        return aliases.get(aliases.size() - 1);
    }

    Entity declare(Shape shape) {
        Entity entity = new Entity(newAlias(), shape);
        entities.add(entity);
        return entity;
    }

    String parameter(Object argument) {
        String name = "p" + arguments.size();
        arguments.put(name, argument);
        return ":" + name;
    }
}
