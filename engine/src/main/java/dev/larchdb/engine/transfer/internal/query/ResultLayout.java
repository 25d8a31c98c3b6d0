package dev.larchdb.engine.transfer.internal.query;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.SubtypeTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.json.internal.RowJson;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a result, and how a statement's row becomes their values. An entity that is selected alone is spread
 * over a column for each of its values. Beside other items it is its id.
 */
record ResultLayout(List<ResultColumn> columns, UnaryOperator<@Nullable Object[]> values) {
    private static final PlainTerm TEXT = new PlainTerm(Scalar.STRING);

    ResultLayout {
        Set<String> taken = new HashSet<>();
        List<ResultColumn> distinct = new ArrayList<>();
        for (ResultColumn column : columns) {
            String name = column.name();
            for (int n = 2; !taken.add(name); n++) {
                name = column.name() + "_" + n;
            }
            distinct.add(new ResultColumn(name, column.term(), column.entity()));
        }
        columns = List.copyOf(distinct);
    }

    static ResultLayout of(List<ResultItem.Single> items, Keys keys) {
        Catalog catalog = Catalog.of(keys);
        if (items.size() == 1 && items.get(0).term() instanceof EntityTerm entity) {
            return spread(catalog.entity(entity.name()), items.get(0).column(), new EntityReader(keys));
        }
        return new ResultLayout(
                items.stream().map(item -> column(item, catalog)).toList(), row -> {
                    @Nullable Object[] values = new Object[items.size()];
                    for (int i = 0; i < values.length; i++) {
                        Object value = row[items.get(i).column()];
                        values[i] = value != null && items.get(i).term() instanceof SubtypeTerm
                                ? catalog.entity(((Number) value).longValue()).name()
                                : value;
                    }
                    return values;
                });
    }

    private static ResultColumn column(ResultItem.Single item, Catalog catalog) {
        Term term = item.term();
        return new ResultColumn(
                Objects.requireNonNullElse(item.alias(), item.text().replaceAll("(?<![\\w.])this\\.", "")),
                term instanceof PlainTerm plain
                        ? plain
                        : term instanceof SubtypeTerm ? TEXT : new PlainTerm(term.stored()),
                term instanceof EntityTerm ? catalog.entity(term.name()) : null);
    }

    private static ResultLayout spread(StoredType type, int idColumn, EntityReader reader) {
        List<StoredType> family = type.catalog().entities().stream()
                .filter(each -> each.isA(type))
                .toList();
        List<ResultColumn> columns = new ArrayList<>();
        List<Function<Row, @Nullable Object>> readers = new ArrayList<>();
        columns.add(new ResultColumn(type.idName(), new PlainTerm(type.idType()), type));
        readers.add(Row::id);
        if (family.size() > 1) {
            columns.add(new ResultColumn(RowJson.TYPE, TEXT, null));
            readers.add(row -> row.type().name());
        }
        Set<Integer> slots = new HashSet<>();
        for (StoredType member : family) {
            for (StoredAttribute attribute : member.attributes()) {
                if (attribute.inRow() && slots.add(attribute.slot())) {
                    columns.add(column(attribute));
                    readers.add(row -> row.type().isA(member) ? row.get(attribute.slot()) : null);
                }
            }
        }
        return new ResultLayout(columns, selected -> {
            Object id = selected[idColumn];
            Row row = id == null ? null : reader.load(type, id);
            return readers.stream()
                    .map(each -> row == null ? null : each.apply(row))
                    .toArray();
        });
    }

    private static ResultColumn column(StoredAttribute attribute) {
        StoredLink link = attribute.link();
        return link == null
                ? new ResultColumn(attribute.name(), new PlainTerm((ValueType) attribute.type()), null)
                : new ResultColumn(attribute.name(), new PlainTerm(link.target().idType()), link.target());
    }
}
