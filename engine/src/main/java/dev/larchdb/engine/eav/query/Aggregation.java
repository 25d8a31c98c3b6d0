package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.schema.ValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Adds entities to the figures of their groups. It holds the groups, and none of the entities. */
final class Aggregation {
    private final List<Path> groupBy;
    private final List<Aggregate> aggregates;
    private final List<Path> paths;
    private final Map<List<@Nullable Object>, List<Figure>> groups = new TreeMap<>(Values::compare);

    Aggregation(Shape shape, List<String> groupBy, List<Aggregate> aggregates) {
        this.groupBy = groupBy.stream()
                .map(name -> shape.scope().path(name).wantedBy(shape))
                .toList();
        this.aggregates = aggregates;
        this.paths =
                aggregates.stream().map(aggregate -> checked(aggregate, shape)).toList();
        if (groupBy.isEmpty()) {
            figuresOf(List.of());
        }
    }

    static List<Group> ofNothing(List<String> groupBy, List<Aggregate> aggregates) {
        List<@Nullable Object> figures = new ArrayList<>();
        aggregates.forEach(aggregate -> figures.add(new Figure(aggregate.kind()).result()));
        return groupBy.isEmpty() ? List.of(new Group(List.of(), figures)) : List.of();
    }

    void add(Hit hit) {
        add(hit, new ArrayList<>(groupBy.size()));
    }

    List<Group> groups() {
        List<Group> all = new ArrayList<>(groups.size());
        groups.forEach((keys, figures) ->
                all.add(new Group(keys, figures.stream().map(Figure::result).toList())));
        return all;
    }

    private void add(Hit hit, List<@Nullable Object> keys) {
        if (keys.size() == groupBy.size()) {
            List<Figure> figures = figuresOf(keys);
            for (int i = 0; i < figures.size(); i++) {
                paths.get(i).forEach(hit, figures.get(i)::add);
            }
            return;
        }
        for (Object key : keysOf(groupBy.get(keys.size()), hit)) {
            keys.add(key);
            add(hit, keys);
            keys.remove(keys.size() - 1);
        }
    }

    private static Collection<@Nullable Object> keysOf(Path path, Hit hit) {
        if (!path.many()) {
            return Collections.singletonList(path.value(hit));
        }
        Set<@Nullable Object> keys = new TreeSet<>(Values::compare);
        path.forEach(hit, keys::add);
        return keys.isEmpty() ? Collections.singletonList(null) : keys;
    }

    private List<Figure> figuresOf(List<@Nullable Object> keys) {
        List<Figure> figures = groups.get(keys);
        if (figures == null) {
            figures = aggregates.stream()
                    .map(aggregate -> new Figure(aggregate.kind()))
                    .toList();
            groups.put(new ArrayList<>(keys), figures);
        }
        return figures;
    }

    private static Path checked(Aggregate aggregate, Shape shape) {
        Path path = shape.scope().path(aggregate.path());
        ValueType type = path.field().type();
        String needed = switch (aggregate.kind()) {
            case COUNT -> null;
            case SUM, AVG -> Numbers.isNumeric(type) || type == ValueType.Scalar.ANY ? null : "numbers";
            case MIN, MAX -> Values.isOrdered(type) ? null : "values that have an order";
        };
        if (needed != null) {
            throw new IllegalArgumentException(
                    aggregate + " needs " + needed + ", which " + path.field() + " does not hold.");
        }
        return path.wantedBy(shape);
    }

    /** One aggregate of one group. Sums are kept as decimals, so that no order of adding can change them. */
    private static final class Figure {
        private final Aggregate.Kind kind;
        private long count;
        private BigDecimal sum = BigDecimal.ZERO;
        private double infinite;
        private boolean floating;
        private @Nullable Object extreme;

        Figure(Aggregate.Kind kind) {
            this.kind = kind;
        }

        void add(Object value) {
            switch (kind) {
                case COUNT -> count++;
                case MIN -> extreme = extreme == null || Values.compare(value, extreme) < 0 ? value : extreme;
                case MAX -> extreme = Values.compare(value, extreme) > 0 ? value : extreme;
                case SUM, AVG -> {
                    if (value instanceof Number number) {
                        addNumber(number);
                    }
                }
            }
        }

        private void addNumber(Number number) {
            count++;
            floating |= Numbers.isFloating(number);
            if (Numbers.isFinite(number)) {
                sum = sum.add(Numbers.decimal(number));
            } else {
                infinite += number.doubleValue();
            }
        }

        @Nullable
        Object result() {
            if (kind == Aggregate.Kind.COUNT) {
                return count;
            }
            if (count == 0) {
                return extreme;
            }
            BigDecimal exact =
                    kind == Aggregate.Kind.SUM ? sum : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
            if (!floating) {
                return exact;
            }
            return infinite == 0 ? exact.doubleValue() : infinite;
        }
    }
}
