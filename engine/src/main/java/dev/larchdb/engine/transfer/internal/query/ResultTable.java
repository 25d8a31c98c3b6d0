package dev.larchdb.engine.transfer.internal.query;

import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The rows of a select, one at a time, each with a value for every column. */
public final class ResultTable implements Feed<@Nullable Object[]> {
    private final ResultLayout layout;
    private final Feed<@Nullable Object[]> rows;

    ResultTable(ResultLayout layout, Feed<@Nullable Object[]> rows) {
        this.layout = layout;
        this.rows = rows;
    }

    public List<ResultColumn> columns() {
        return layout.columns();
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = rows.next();
        return row == null ? null : layout.values().apply(row);
    }

    /** Returns a row as an object with a field for each column. */
    public ObjectNode json(@Nullable Object[] row) {
        ObjectNode object = Json.object();
        for (int i = 0; i < row.length; i++) {
            object.set(columns().get(i).name(), columns().get(i).json(row[i]));
        }
        return object;
    }

    @Override
    public void close() {
        rows.close();
    }
}
