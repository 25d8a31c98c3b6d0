package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Sorter;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds entities to the figures of their groups. It holds the groups, and none of the entities. */
final class Aggregation {
    private final List<Path> groupBy;
    private final List<Path> paths;
    private final Scratch scratch;
    private final Grouping<@Nullable Object[], Tally[]> groups;

    /** Whether an entity may count in several groups, or give several values to one figure. */
    private final boolean withMany;

    /** The figures where nothing is grouped by. */
    private final Tally @Nullable [] overAll;

    Aggregation(QueryContext run, WantedSlots shape, List<String> groupBy, List<Aggregate> aggregates) {
        this.groupBy = groupBy.stream()
                .map(name -> shape.scope().path(name).wantedBy(shape))
                .toList();
        this.paths =
                aggregates.stream().map(aggregate -> checked(aggregate, shape)).toList();
        Tally.Partial partial =
                new Tally.Partial(aggregates.stream().map(Aggregation::measure).toList());
        this.withMany = Stream.concat(this.groupBy.stream(), paths.stream()).anyMatch(Path::many);
        this.scratch = run.scratch();
        this.groups = partial.groups(groupBy.size(), scratch);
        this.overAll = groupBy.isEmpty() ? partial.fresh() : null;
    }

    static List<Group> ofNothing(List<String> groupBy, List<Aggregate> aggregates) {
        List<@Nullable Object> figures = new ArrayList<>();
        aggregates.forEach(aggregate -> figures.add(new Tally(measure(aggregate)).result()));
        return groupBy.isEmpty() ? List.of(new Group(List.of(), figures)) : List.of();
    }

    void add(Hit hit) {
        if (overAll != null) {
            addTo(overAll, hit);
        } else {
            add(hit, new Object[groupBy.size()], 0);
        }
    }

    List<Group> groups() {
        return overAll != null
                ? new ArrayList<>(List.of(finished(List.of(), overAll)))
                : scratch.toList(
                        groups.groups().map(group -> finished(Arrays.asList(group.getKey()), group.getValue())),
                        new Groups());
    }

    /** Adds an entity to each group that starts with the keys before a place. */
    private void add(Hit hit, @Nullable Object[] keys, int place) {
        if (place == keys.length) {
            addTo(groups.stateOf(withMany ? keys.clone() : keys), hit);
        } else if (!withMany || !groupBy.get(place).many()) {
            keys[place] = groupBy.get(place).value(hit);
            add(hit, keys, place + 1);
        } else {
            // The values across a to-many link may be any number.
            Sorter<Object> values = scratch.sorter(ValueForm.VALUE, Values::compare);
            groupBy.get(place).forEach(hit, values::add);
            keys[place] = null;
            values.sorted().drain(value -> {
                if (Values.compare(value, keys[place]) != 0) {
                    keys[place] = value;
                    add(hit, keys, place + 1);
                }
            });
            if (keys[place] == null) {
                add(hit, keys, place + 1);
            }
        }
    }

    private void addTo(Tally[] figures, Hit hit) {
        for (int i = 0; i < figures.length; i++) {
            if (withMany) {
                paths.get(i).forEach(hit, figures[i]::add);
            } else {
                Object value = paths.get(i).value(hit);
                if (value != null) {
                    figures[i].add(value);
                }
            }
        }
    }

    private static Tally.Measure measure(Aggregate aggregate) {
        return Tally.Measure.valueOf(aggregate.kind().name());
    }

    private static Group finished(List<@Nullable Object> keys, Tally[] figures) {
        @Nullable Object[] results = new Object[figures.length];
        Arrays.setAll(results, i -> figures[i].result());
        return new Group(keys, Arrays.asList(results));
    }

    private static Path checked(Aggregate aggregate, WantedSlots shape) {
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

    /** The form of a finished group. */
    private static final class Groups implements Form<Group> {
        @Override
        public long weigh(Group group) {
            return 80 + weigh(group.keys()) + weigh(group.values());
        }

        @Override
        public void write(KeyWriter out, Group group) {
            ValueForm.LIST.write(out, group.keys());
            ValueForm.LIST.write(out, group.values());
        }

        @Override
        public Group read(KeyReader in) {
            return new Group(ValueForm.LIST.read(in), ValueForm.LIST.read(in));
        }

        private static long weigh(List<@Nullable Object> values) {
            long weight = 48;
            for (int i = 0; i < values.size(); i++) {
                weight += 8 + ValueForm.weighValue(values.get(i));
            }
            return weight;
        }
    }
}
