package dev.larchdb.jpa.internal;

import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.model.SqlName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Lets data stay with its table or column when Java's names change, as it does in SQL. A global remembers what SQL would
 * call each stored entity and attribute. One that is new under such a name takes the old one's data, or is refused.
 */
final class Renames {
    private static final Log LOG = LogFactory.getLog(Renames.class);
    private static final String GLOBAL = "larchJpaNames";

    private final ItemSpace space;
    private final List<SqlName> declared;
    private final List<SqlName> remembered = new ArrayList<>();
    private final Map<String, EntityDefinition> stored = new HashMap<>();

    private Renames(ItemSpace space, List<SqlName> declared) {
        this.space = space;
        this.declared = declared;
        readSchema();
        Global.of(space, GLOBAL).entries().forEach(entry -> {
            List<Object> at = entry.getKey().subscripts();
            String entity = at.get(0).toString();
            String path = at.size() > 1 ? at.get(1).toString() : "";
            SqlName name = new SqlName(entity, path, entry.getValue().toString(), typeOf(entity, path) instanceof Link);
            if (isStored(name)) {
                remembered.add(name);
            }
        });
    }

    /** Renames what is stored, before the schema is brought up to date. If there is an obstacle, it changes nothing. */
    static void follow(EntityMappings mappings, Obstacles obstacles) {
        List<SqlName> declared = mappings.all().stream()
                .flatMap(mapping -> SqlName.of(mapping).stream())
                .toList();
        DatabaseAccess access = mappings.sessions().access();
        LarchOptions options = access.database().options();
        boolean settled = access.read(space -> {
            Renames renames = new Renames(space, declared);
            boolean known = new HashSet<>(renames.remembered).containsAll(declared);
            if (!known && options.readOnly()) {
                renames.match(false, obstacles);
            } else if (known) {
                renames.warnOfUnmapped();
            }
            return known || options.readOnly();
        });
        if (!settled) {
            access.write(transaction -> {
                Renames renames = new Renames(transaction, declared);
                // An instance of the earlier version may still be using the old names.
                renames.match(!options.isShared(), obstacles);
                renames.remember();
                renames.warnOfUnmapped();
                return true;
            });
        }
    }

    private void match(boolean mayRename, Obstacles obstacles) {
        List<SqlName> entitiesFirst = new ArrayList<>(declared);
        entitiesFirst.sort(Comparator.comparing(name -> !name.path().isEmpty()));
        for (SqlName now : entitiesFirst) {
            SqlName old = isStored(now) ? null : predecessorOf(now);
            boolean plain = old != null && isPlainRename(old, now);
            if (old != null && plain && mayRename) {
                rename(old, now, obstacles);
            } else if (old != null && Entities.of(space).count(old.entity()) > 0) {
                obstacles.add(label(now) + " maps the " + now.sql() + ", whose data Larch has stored as " + label(old)
                        + (plain
                                ? ". A shared or read-only database is not renamed unasked. Rename it in a Migration bean"
                                : ", in another form. Copy the data in a Migration bean")
                        + ", or drop the old one there to start empty.");
            }
        }
        obstacles.throwIfAny();
    }

    private @Nullable SqlName predecessorOf(SqlName now) {
        return remembered.stream()
                .filter(old -> old.sql().equals(now.sql()))
                .filter(old -> old.entity().equals(now.entity()) || (now.isTable() && !isMovedInHierarchy(old)))
                .filter(old -> declared.contains(old) || !isDeclared(old.entity(), old.path()))
                .min(Comparator.comparing(declared::contains))
                .orElse(null);
    }

    private boolean isPlainRename(SqlName old, SqlName now) {
        if (declared.contains(old) || old.path().isEmpty() || now.path().isEmpty()) {
            return !declared.contains(old) && old.path().equals(now.path());
        }
        List<String> from = steps(old.path());
        List<String> to = steps(now.path());
        boolean plain = old.entity().equals(now.entity()) && old.link() == now.link() && from.size() == to.size();
        for (int i = 0; plain && i < from.size(); i++) {
            plain = from.get(i).equals(to.get(i))
                    || !isDeclared(old.entity(), String.join(".", from.subList(0, i + 1)));
        }
        return plain;
    }

    private void rename(SqlName old, SqlName now, Obstacles obstacles) {
        try {
            if (old.path().isEmpty()) {
                Schema.of(space).renameEntity(old.entity(), now.entity());
                replaceIn(old.entity(), each -> new SqlName(now.entity(), each.path(), each.sql(), each.link()));
            }
            List<String> steps = new ArrayList<>(steps(old.path()));
            for (int i = 0; i < steps.size(); i++) {
                String from = String.join(".", steps.subList(0, i + 1));
                steps.set(i, steps(now.path()).get(i));
                String to = String.join(".", steps.subList(0, i + 1));
                if (!from.equals(to)) {
                    Schema.of(space).renameAttribute(old.entity(), from, steps.get(i));
                    replaceIn(
                            old.entity(),
                            each -> isWithin(each.path(), from)
                                    ? new SqlName(
                                            each.entity(),
                                            to + each.path().substring(from.length()),
                                            each.sql(),
                                            each.link())
                                    : each);
                }
            }
            readSchema();
            LOG.info(label(now) + " takes the data of " + label(old) + ", since both map the " + now.sql() + ".");
        } catch (SchemaException e) {
            obstacles.add(label(now) + " maps the " + now.sql() + ", whose data Larch has stored as " + label(old)
                    + ". " + e.getMessage());
        }
    }

    private void replaceIn(String entity, UnaryOperator<SqlName> change) {
        remembered.replaceAll(each -> each.entity().equals(entity) ? change.apply(each) : each);
    }

    private void remember() {
        Global names = Global.of(space, GLOBAL);
        names.kill();
        for (List<SqlName> some : List.of(remembered, declared)) {
            some.forEach(
                    name -> (name.path().isEmpty() ? names.at(name.entity()) : names.at(name.entity(), name.path()))
                            .set(name.sql()));
        }
    }

    private void warnOfUnmapped() {
        Set<SqlName> unchanged = new HashSet<>(declared);
        List<String> unmapped = remembered.stream()
                .filter(old -> !unchanged.contains(old))
                .filter(old -> !isDeclared(old.entity(), old.path()) && !isMovedInHierarchy(old))
                .filter(old -> old.path().isEmpty()
                        || (isDeclared(old.entity(), "") && !old.path().contains(".")))
                .map(Renames::label)
                .toList();
        if (!unmapped.isEmpty()) {
            LOG.warn("No entity class maps " + String.join(", ", unmapped) + " any longer. That data stays, and its"
                    + " foreign keys still hold, until a Migration bean renames or drops it.");
        }
    }

    /** An attribute that moves to a parent or a child entity keeps its data without help. */
    private boolean isMovedInHierarchy(SqlName old) {
        return !old.path().isEmpty()
                && declared.stream()
                        .anyMatch(now -> now.path().equals(old.path())
                                && (isA(now.entity(), old.entity()) || isA(old.entity(), now.entity())));
    }

    private boolean isA(@Nullable String entity, String other) {
        EntityDefinition definition = entity == null ? null : stored.get(entity);
        return definition != null && (other.equals(entity) || isA(definition.parent(), other));
    }

    private boolean isDeclared(String entity, String path) {
        return declared.stream().anyMatch(now -> now.entity().equals(entity) && isWithin(now.path(), path));
    }

    private boolean isStored(SqlName name) {
        return name.path().isEmpty() ? stored.containsKey(name.entity()) : typeOf(name.entity(), name.path()) != null;
    }

    private @Nullable AttributeType typeOf(@Nullable String entity, String path) {
        EntityDefinition definition = entity == null || path.isEmpty() ? null : stored.get(entity);
        if (definition == null) {
            return null;
        }
        List<String> steps = steps(path);
        AttributeType type = definition.attributes().get(steps.get(0));
        if (type == null) {
            return typeOf(definition.parent(), path);
        }
        for (String step : steps.subList(1, steps.size())) {
            type = elementOf(type) instanceof ValueType.Embedded embedded
                    ? embedded.fields().get(step)
                    : null;
        }
        return type;
    }

    private static @Nullable AttributeType elementOf(@Nullable AttributeType type) {
        if (type instanceof ValueType.ListOf list) {
            return list.element();
        }
        return type instanceof ValueType.SetOf set
                ? set.element()
                : type instanceof ValueType.MapOf map ? map.value() : type;
    }

    private void readSchema() {
        stored.clear();
        Schema.of(space).definitions().forEach(definition -> stored.put(definition.name(), definition));
    }

    private static boolean isWithin(String path, String outer) {
        return path.equals(outer) || path.startsWith(outer + ".");
    }

    private static List<String> steps(String path) {
        return path.isEmpty() ? List.of() : List.of(path.split("\\."));
    }

    private static String label(SqlName name) {
        return name.path().isEmpty() ? name.entity() : name.entity() + "." + name.path();
    }
}
