package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.data.mapping.MappingException;

/** Collects and checks the indexes that an entity class declares. Those of a parent entity cover it too. */
public final class Indexes {
    private final EntityModel<?> model;
    private final Set<IndexDefinition> found = new LinkedHashSet<>();
    private final List<String> uniqueInEmbedded = new ArrayList<>();

    private final Map<String, LinkProperty> mirrors = new LinkedHashMap<>();

    private Indexes(EntityModel<?> model) {
        this.model = model;
    }

    public static List<IndexDefinition> of(EntityModel<?> model) {
        return List.copyOf(collect(model).found);
    }

    /** Returns the inverses that are indexed, each by the name of the attribute that repeats it in the entity's row. */
    public static Map<String, LinkProperty> mirrorsOf(EntityModel<?> model) {
        return collect(model).mirrors;
    }

    /** Refuses a unique index whose path the schema takes for something else, as a name with a dot can make it. */
    public static void checkAgainst(Catalog catalog, EntityModel<?> model) {
        Indexes indexes = collect(model);
        for (String javaPath : indexes.uniqueInEmbedded) {
            StoredPath path = StoredPath.of(model, javaPath);
            StoredType type = catalog.entity(model.name());
            PathResolver properties =
                    Objects.requireNonNull(Bindings.ofPresent().resolver(model, catalog));
            if (!StoredIndex.resolve(type, path.column())
                    .isSameAs(((PathResolver.Within) properties.resolve(path.name())).path())) {
                throw indexes.refuse(
                        List.of(javaPath),
                        "something else is stored under the name \"" + path.column()
                                + "\". Rename or drop that in a migration.");
            }
        }
    }

    private static Indexes collect(EntityModel<?> model) {
        Indexes indexes = new Indexes(model);
        model.indexes.forEach(index -> indexes.add(index.paths(), index.unique(), index.ignoreCase()));
        return indexes;
    }

    private void add(List<String> paths, boolean unique, boolean ignoreCase) {
        if (paths.isEmpty()) {
            throw refuse(paths, "it names no property. Name at least one.");
        }
        List<Column> columns = new ArrayList<>();
        for (String each : paths) {
            LinkProperty link = model.link(each);
            if (link != null && link.inverse && !link.many && unique && paths.size() > 1) {
                columns.add(SchemaParts.column(mirror(paths, link), false));
                continue;
            }
            StoredPath path = column(paths, each);
            columns.add(SchemaParts.column(path.column(), ignoreCase && path.isText()));
            if (unique && path.isNested()) {
                uniqueInEmbedded.add(each);
            }
        }
        if (ignoreCase && columns.stream().noneMatch(Column::ignoreCase)) {
            throw refuse(paths, "only strings have a case. Remove ignoreCase.");
        }
        found.add(SchemaParts.index(columns, unique));
    }

    private String mirror(List<String> paths, LinkProperty inverse) {
        String name = inverse.accessor.storedName() + "_key";
        if (model.shape.accessors().stream().anyMatch(each -> each.storedName().equals(name))) {
            throw refuse(
                    paths,
                    "the index needs the stored name \"" + name + "\". Give that property another with @Attribute.");
        }
        mirrors.put(name, inverse);
        return name;
    }

    private StoredPath column(List<String> paths, String javaPath) {
        LinkProperty link = model.link(javaPath.split("\\.", 2)[0]);
        if (link != null && (link.many || link.inverse || javaPath.contains("."))) {
            throw refuse(
                    paths,
                    "an index holds an entity's own values and its links to one entity. Queries follow links"
                            + " without one; remove it, or index the property of "
                            + link.target().type().getSimpleName() + ".");
        }
        StoredPath path;
        try {
            path = StoredPath.of(model, javaPath);
        } catch (IllegalArgumentException e) {
            throw refuse(paths, String.valueOf(e.getMessage()));
        }
        if (!path.link() && !path.isSimple()) {
            throw refuse(paths, javaPath + " is an embedded value or a map. Index the properties inside it.");
        }
        return path;
    }

    private MappingException refuse(List<String> paths, String reason) {
        String name = model.type().getSimpleName();
        return new MappingException(
                (paths.size() == 1 ? name + "." + paths.get(0) : name + paths) + " cannot be indexed: " + reason);
    }
}
