package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.criteria.internal.ProjectionType;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Chooses what a whole row becomes: its one value, an array, a list, a map, or a projection. */
record RowShapes(CellFactory cells) {
    Cell of(List<ResultItem> items, ResolvableType wanted) {
        Class<?> type = wanted.toClass();
        if (type.getName().equals("jakarta.persistence.Tuple")) {
            throw new IllegalArgumentException("Larch has no jakarta.persistence.Tuple. Use Map<String, Object> to get"
                    + " the values by alias, or Object[], a record or an interface.");
        } else if (items.size() == 1 && (cells.isNatural(items.get(0), wanted) || !takesRow(items.get(0), type))) {
            return cells.of(items.get(0), wanted);
        } else if (type == Object.class || type == Object[].class) {
            return cells.array(items, Object.class);
        } else if (type.isArray() && !type.componentType().isPrimitive()) {
            return cells.array(items, type.componentType());
        } else if (type == List.class) {
            return cells.list(items);
        } else if (type == Map.class) {
            return cells.map(items);
        } else if (ProjectionType.isPlain(type) || LarchAnnotations.isEntity(type)) {
            throw new IllegalArgumentException("The statement selects " + items.size()
                    + " values, which cannot be given as one " + type.getSimpleName()
                    + ". Use Object[], a record or an interface.");
        }
        return type.isInterface() ? proxy(items, type) : object(items, wanted);
    }

    /** Tells a type that holds the row's one value from a type that the value itself is to be given as. */
    private static boolean takesRow(ResultItem item, Class<?> type) {
        if (Object[].class.isAssignableFrom(type) || type == List.class || type == Map.class) {
            return true;
        } else if (ProjectionType.isPlain(type) || type == Ref.class || LarchAnnotations.isEntity(type)) {
            return false;
        }
        Kind kind = item instanceof ResultItem.Single single ? Kind.of(single.term()) : Kind.EMBEDDED;
        if (kind != Kind.ENTITY && kind != Kind.EMBEDDED) {
            return true;
        }
        List<ProjectionType.Property> properties = ProjectionType.of(type).properties();
        return properties.size() == 1
                && (properties.get(0).name().equals(CellFactory.nameOf(item))
                        || (item instanceof ResultItem.Single single
                                && properties.get(0).type().toClass() == JavaTypes.of(single.term())));
    }

    private Cell proxy(List<ResultItem> items, Class<?> type) {
        ProjectionType projection = ProjectionType.of(type);
        if (projection.isOpen()) {
            Cell values = cells.map(items);
            return (row, context) ->
                    projection.over(Objects.requireNonNull(values.read(row, context)), context.proxies());
        }
        List<Cell> parts = new ArrayList<>();
        for (ProjectionType.Property property : projection.properties()) {
            ResultItem item = named(items, property.name());
            if (item == null) {
                throw new IllegalArgumentException("No result is called \"" + property.name() + "\", which "
                        + type.getSimpleName() + " has a getter for. Select it with \"as " + property.name() + "\".");
            }
            parts.add(cells.of(item, property.type()));
        }
        return (row, context) -> projection.create(Cell.readAll(parts, row, context), context.proxies());
    }

    /** Calls a constructor, with the values in their order unless aliases name all its parameters. */
    private Cell object(List<ResultItem> items, ResolvableType wanted) {
        Class<?> type = wanted.toClass();
        List<String> parameters = Constructors.preferredNames(type);
        List<ResultItem> byName = parameters.stream()
                .flatMap(name -> items.stream().filter(item -> name.equals(item.alias())))
                .toList();
        if (!parameters.isEmpty() && byName.size() == parameters.size()) {
            return cells.constructed(type, byName);
        }
        for (int i = 0; i < items.size() && parameters.size() == items.size(); i++) {
            String alias = items.get(i).alias();
            if (alias != null && parameters.contains(alias) && parameters.indexOf(alias) != i) {
                throw new IllegalArgumentException("The result \"" + alias + "\" is not where the constructor of "
                        + type.getSimpleName() + " takes it. Select the values in the order " + parameters
                        + ", or give each of them its name with \"as\".");
            }
        }
        return cells.constructed(type, items);
    }

    /** An alias comes before the last step of a path, which counts only if no other result has it. */
    private static @Nullable ResultItem named(List<ResultItem> items, String name) {
        List<ResultItem> found = items.stream()
                .filter(item -> name.equals(CellFactory.nameOf(item)))
                .toList();
        return found.size() == 1
                ? found.get(0)
                : found.stream()
                        .filter(item -> item.alias() != null)
                        .findFirst()
                        .orElse(null);
    }
}
