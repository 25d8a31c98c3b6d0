package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition.Column;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.Link.Cardinality;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the parts of a schema from all their components at once. Users cannot, so that components can be added. */
public final class SchemaParts {
    private static final MethodHandle ENTITY = Door.toConstructor(
            EntityDefinition.class,
            String.class,
            String.class,
            String.class,
            ValueType.class,
            Map.class,
            String.class,
            List.class);
    private static final MethodHandle LINK = Door.toConstructor(
            Link.class,
            String.class,
            Cardinality.class,
            String.class,
            boolean.class,
            boolean.class,
            boolean.class,
            String.class,
            boolean.class,
            String.class);
    private static final MethodHandle ON_DELETE = Door.toMethod(Link.class, "onDelete", String.class);
    private static final MethodHandle DELETES_TARGETS = Door.toMethod(Link.class, "deletesTargets", boolean.class);
    private static final MethodHandle MIRRORS = Door.toMethod(Link.class, "mirrors", String.class);
    private static final MethodHandle INDEX = Door.toConstructor(IndexDefinition.class, List.class, boolean.class);
    private static final MethodHandle COLUMN = Door.toConstructor(Column.class, String.class, boolean.class);

    private SchemaParts() {}

    public static EntityDefinition entity(
            String name,
            @Nullable String parent,
            String idName,
            ValueType idType,
            Map<String, AttributeType> attributes,
            @Nullable String version,
            List<IndexDefinition> indexes) {
        return Door.open(() ->
                (EntityDefinition) ENTITY.invokeExact(name, parent, idName, idType, attributes, version, indexes));
    }

    public static Link link(
            String target,
            Cardinality cardinality,
            @Nullable String inverse,
            boolean exclusive,
            boolean owned,
            boolean required) {
        return Door.open(() -> (Link) LINK.invokeExact(
                target, cardinality, inverse, exclusive, owned, required, (String) null, false, (String) null));
    }

    /** Returns the link with a rule for deleted targets. A required link cannot be unlinked, so it refuses instead. */
    public static Link onDelete(Link link, DeleteRule rule) {
        return with(link, rules(link).withOnDelete(rule));
    }

    public static Link with(Link link, LinkRules rules) {
        String onDelete =
                rules.onDelete() == DeleteRule.UNLINK ? null : rules.onDelete().name();
        return Door.open(() -> (Link) LINK.invokeExact(
                link.target(),
                link.cardinality(),
                link.inverse(),
                link.exclusive(),
                link.owned(),
                link.required(),
                onDelete,
                rules.deletesTargets(),
                rules.mirrors()));
    }

    public static LinkRules rules(Link link) {
        return Door.open(() -> {
            String onDelete = (String) ON_DELETE.invokeExact(link);
            return new LinkRules(
                    onDelete == null ? DeleteRule.UNLINK : DeleteRule.valueOf(onDelete),
                    (boolean) DELETES_TARGETS.invokeExact(link),
                    (String) MIRRORS.invokeExact(link));
        });
    }

    public static IndexDefinition index(List<Column> columns, boolean unique) {
        return Door.open(() -> (IndexDefinition) INDEX.invokeExact(columns, unique));
    }

    public static Column column(String path, boolean ignoreCase) {
        return Door.open(() -> (Column) COLUMN.invokeExact(path, ignoreCase));
    }
}
