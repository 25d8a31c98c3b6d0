package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.engine.json.internal.Json;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** The entities at the other end of one entity's link. An inverse that was given no name is called after the link. */
record LinkedEntities(LinkEnd end, Object id) {

    private static final MethodHandle RESOLVED_BY =
            Door.toFactory(Query.class, "resolvedBy", String.class, Function.class);

    /** The path from a member back to the entity. A link need not have a name in that direction. */
    private static final String BACK = "$linked";

    static Stream<LinkedEntities> of(Row row) {
        return Stream.concat(
                        row.type().links().stream().map(link -> new LinkEnd(link, false)),
                        row.type().incoming().stream().map(link -> new LinkEnd(link, true)))
                .map(end -> new LinkedEntities(end, row.id()));
    }

    static LinkedEntities named(Row row, String name) {
        return of(row).filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(row.type().name() + " has no link '" + name + "'. It has "
                        + of(row).map(LinkedEntities::name).toList() + "."));
    }

    String name() {
        StoredLink link = end.link();
        String given =
                end.inverse() ? link.definition().inverse() : link.attribute().name();
        return given == null ? link.owner().name() + "." + link.attribute().name() : given;
    }

    ObjectNode describe() {
        return Json.object()
                .put("name", name())
                .put("key", PathKey.encode(name()))
                .put("type", end.far().name())
                .put("attribute", end.link().attribute().name())
                .put("inverse", end.inverse());
    }

    long count(EntityReader reader) {
        return reader.count(end, id);
    }

    /** Returns members in the link's own order, each as often as a list holds it. */
    List<Object> ids(EntityReader reader, long offset, int limit) {
        try (IdCursor ids = reader.others(end, id)) {
            return ids.skip(offset).stream().limit(limit).toList();
        }
    }

    /** Returns the query for the members, each once. */
    Query members() {
        if (end.inverse()) {
            return Query.from(end.far().name())
                    .where(Criteria.where(end.link().attribute().name()).is(id));
        }
        Function<Catalog, PathResolver> resolvers = catalog -> new WithWayBack(end.opposite());
        return Door.open(() -> (Query) RESOLVED_BY.invokeExact(end.far().name(), resolvers))
                .where(Criteria.where(BACK).is(id));
    }

    private record WithWayBack(LinkEnd back) implements PathResolver {
        @Override
        public StoredType type() {
            return back.near();
        }

        @Override
        public Start resolve(String path) {
            return path.equals(BACK)
                    ? new Crossing(BACK, back, back.many(), new StoredNames(back.far()), null)
                    : new StoredNames(type()).resolve(path);
        }
    }
}
