package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityDelta;
import dev.larchdb.engine.eav.internal.change.TouchedEntity;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Shows what happened to one entity: its values before and after, and the members that its links gained and lost. Each side is
 * read by its own schema.
 *
 * @param whole whether values are left uncut, and many more members are named
 */
record DeltaView(EntityDelta delta, Rows before, Rows after, boolean whole) {

    private static final int FIRST_MEMBERS = 10;

    /** Tells whether more changed than the entity's inverses, which are other entities' links. */
    static boolean isOwnChange(EntityDelta delta) {
        return delta.kind() != TouchedEntity.Kind.UPDATE
                || attributes(delta).anyMatch(attribute -> delta.changed().contains(attribute.name()));
    }

    /** Attributes get the names that they have in a later schema, as far as it still has them. */
    ObjectNode show(StoredType namedAs, boolean inverses) {
        ObjectNode shown = Json.object().put("kind", delta.kind().name().toLowerCase(Locale.ROOT));
        ArrayNode changes = shown.putArray("changes");
        Set<String> left = new LinkedHashSet<>(delta.changed());
        attributes(delta).filter(attribute -> left.remove(attribute.name())).forEach(attribute -> {
            StoredAttribute later = Objects.requireNonNullElse(namedAs.root().inSlot(attribute.slot()), attribute);
            changes.add(change(attribute, Json.object().put("attribute", later.name())));
        });
        for (String name : inverses ? left : Set.<String>of()) {
            LinkEnd end = delta.link(name);
            if (end != null) {
                changes.addObject()
                        .put("attribute", name)
                        .put("inverse", true)
                        .set("members", members(end, Json.object()));
            }
        }
        return shown;
    }

    /** Returns the entity's attributes, and then those that it had before, of which some may have been dropped. */
    private static Stream<StoredAttribute> attributes(EntityDelta delta) {
        return Stream.of(delta.after(), delta.before())
                .filter(Objects::nonNull)
                .flatMap(row -> row.type().attributes().stream());
    }

    private ObjectNode change(StoredAttribute attribute, ObjectNode entry) {
        StoredLink link = attribute.link();
        ObjectNode pair = attribute.inRow() ? entry : entry.putObject(link == null ? "bytes" : "members");
        addSide("before", delta.before(), before, attribute, pair);
        addSide("after", delta.after(), after, attribute, pair);
        if (link != null && !link.toOne()) {
            members(new LinkEnd(link, false), pair);
        }
        return attribute.inRow() ? ValueChange.finish(entry, whole) : entry;
    }

    /** Adds a value, a number of members or a large object's length. It is found by slot, which survives a rename. */
    private static void addSide(String side, @Nullable Row row, Rows rows, StoredAttribute wanted, ObjectNode pair) {
        StoredAttribute attribute = row == null ? null : row.type().inSlot(wanted.slot());
        if (row == null || attribute == null) {
            pair.set(side, wanted.inRow() ? pair.nullNode() : pair.numberNode(0));
            return;
        }
        StoredLink link = attribute.link();
        if (attribute.inRow()) {
            Object value = row.get(attribute.slot());
            pair.set(side, ValueJson.write(attribute.codec().type(), value));
            if (link != null && value != null) {
                pair.withObjectProperty("links").set(side, rows.reference(link.target(), value));
            }
        } else if (link == null) {
            pair.put(side, rows.reader().largeObject(attribute, row.id()).length(rows.keys()));
        } else {
            pair.put(side, rows.reader().countTargets(link, row.id()));
        }
    }

    private ObjectNode members(LinkEnd end, ObjectNode shown) {
        addMembers("added", delta.members(end, true), after, end.far(), shown);
        addMembers("removed", delta.members(end, false), before, end.far(), shown);
        return shown;
    }

    private void addMembers(String field, Stream<Object> ids, Rows rows, StoredType type, ObjectNode shown) {
        int limit = whole ? Call.MAX_LIMIT : FIRST_MEMBERS;
        List<Object> first = ids.limit(limit + 1L).toList();
        StoredType own = Catalog.of(rows.keys()).entities().stream()
                .filter(each -> each.number() == type.number())
                .findFirst()
                .orElse(type);
        ArrayNode named = shown.putArray(field);
        first.stream().limit(limit).forEach(id -> named.add(rows.reference(own, id)));
        if (first.size() > limit) {
            shown.withArrayProperty("cut").add(field);
        }
    }
}
