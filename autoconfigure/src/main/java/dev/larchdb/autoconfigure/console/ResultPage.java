package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Brief;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.jpql.internal.commits.LogType;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.query.ResultColumn;
import dev.larchdb.engine.transfer.internal.query.ResultTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Some rows of a select, and whether more follow. */
record ResultPage(ResultTable table, List<@Nullable Object[]> rows, boolean more) {

    /** Reads a table that has at most one row more than the limit, and closes it. */
    static ResultPage read(ResultTable table, int limit) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        table.drain(rows::add);
        return new ResultPage(table, rows.subList(0, Math.min(limit, rows.size())), rows.size() > limit);
    }

    ObjectNode show(Rows entities, boolean brief) {
        ObjectNode page = Json.object();
        ArrayNode columns = page.putArray("columns");
        for (ResultColumn column : table.columns()) {
            StoredType entity = column.entity();
            columns.addObject()
                    .put("name", column.name())
                    .put("numeric", column.isNumeric())
                    .put("entity", entity == null ? null : entity.name())
                    .put("commit", entity != null && LogType.is(entity));
        }
        ArrayNode shown = page.putArray("rows");
        rows.forEach(row -> shown.add(show(row, entities, brief)));
        return page.put("more", more);
    }

    private ObjectNode show(@Nullable Object[] row, Rows entities, boolean brief) {
        ObjectNode shown = Json.object();
        ObjectNode values = table.json(row);
        ObjectNode links = shown.set("values", values).putObject("links");
        for (int i = 0; i < row.length; i++) {
            ResultColumn column = table.columns().get(i);
            StoredType entity = column.entity();
            Object id = row[i];
            if (entity != null && id != null && !LogType.is(entity)) {
                links.set(column.name(), entities.reference(entity, id));
            }
        }
        if (brief) {
            Brief.cut(values, List.copyOf(values.propertyNames()), shown);
        }
        return shown;
    }
}
