package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Conditions that are bound to a schema, with negations moved inward, so that plain true and false are enough. */
public sealed interface Filter {
    /** Tests an entity. Null stands for the one behind a missing to-one link, all of whose values are missing. */
    boolean matches(@Nullable Hit hit);

    /** Returns roughly what a test costs beyond reading the entity's own row. */
    default double cost() {
        return 0;
    }

    /** Returns filters that must all match for this one to. */
    default List<Filter> conjuncts() {
        return List.of(this);
    }

    static Filter all(List<Filter> filters) {
        if (filters.size() == 1) {
            return filters.get(0);
        }
        List<Filter> flat = new ArrayList<>();
        filters.forEach(filter -> flat.addAll(filter.conjuncts()));
        return flat.size() == 1 ? flat.get(0) : new All(flat);
    }

    /**
     * Some value of a field passes a test.
     *
     * @param description says what the test is, given the name of its field
     */
    record Test(Field field, Matcher matcher, boolean fold, UnaryOperator<String> description) implements Filter {
        @Override
        public boolean matches(@Nullable Hit hit) {
            if (!field.many()) {
                Object value = field.value(hit);
                return matcher.test(fold ? Values.folded(value) : value);
            }
            return field.any(hit, fold ? value -> matcher.test(Values.folded(value)) : matcher);
        }

        /** Returns the values that pass if they are single ones, and else null. */
        public @Nullable List<Object> points() {
            return matcher instanceof Matcher.Within within ? within.points() : null;
        }

        @Override
        public String toString() {
            return description.apply(field.name());
        }
    }

    /** Some entity across a step matches. */
    record Across(Step step, WantedSlots shape, Filter filter) implements Filter {
        private static final int MAX_PROBES = 4;

        @Override
        public boolean matches(@Nullable Hit hit) {
            if (!step.many()) {
                Object id = hit == null ? null : step.one(hit);
                return filter.matches(hit == null || id == null ? null : hit.across(shape, id));
            }
            if (hit == null) {
                return false;
            }
            List<Object> ids = ids();
            if (ids != null && ids.size() <= MAX_PROBES) {
                return ids.stream().anyMatch(id -> step.joins(hit, id));
            }
            return step.any(hit, id -> filter.matches(new Hit(hit.run(), shape, id)));
        }

        /** Returns the ids that are asked for across the step, if nothing else is. */
        public @Nullable List<Object> ids() {
            return filter instanceof Test test && test.field().isId() && !test.fold()
                    ? shape.scope().storable(test.points())
                    : null;
        }

        @Override
        public double cost() {
            return (step.many() ? Cost.FAN_OUT : 1) * (Cost.LOAD + filter.cost());
        }

        @Override
        public String toString() {
            return (step.many() ? "some " : "") + step.name() + " (" + filter + ")";
        }
    }

    /** The entity is of the type that is queried, and not only of a supertype or there in name. */
    record OfType(String name) implements Filter {
        @Override
        public boolean matches(@Nullable Hit hit) {
            return hit != null && hit.exists();
        }

        @Override
        public String toString() {
            return "is a " + name;
        }
    }

    /** The entity behind a to-one link is there. */
    record Present() implements Filter {
        @Override
        public boolean matches(@Nullable Hit hit) {
            return hit != null;
        }

        @Override
        public String toString() {
            return "exists";
        }
    }

    record Not(Filter filter) implements Filter {
        @Override
        public boolean matches(@Nullable Hit hit) {
            return !filter.matches(hit);
        }

        @Override
        public double cost() {
            return filter.cost();
        }

        @Override
        public String toString() {
            return "not (" + filter + ")";
        }
    }

    record All(List<Filter> conjuncts) implements Filter {
        public static final Filter EVERY = new All(List.of());

        @Override
        public boolean matches(@Nullable Hit hit) {
            for (int i = 0; i < conjuncts.size(); i++) {
                if (!conjuncts.get(i).matches(hit)) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public double cost() {
            return conjuncts.stream().mapToDouble(Filter::cost).sum();
        }

        @Override
        public String toString() {
            return conjuncts.isEmpty()
                    ? "all"
                    : conjuncts.stream().map(Filter::toString).collect(Collectors.joining(" and "));
        }
    }

    record Any(List<Filter> branches) implements Filter {
        @Override
        public boolean matches(@Nullable Hit hit) {
            for (int i = 0; i < branches.size(); i++) {
                if (branches.get(i).matches(hit)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public double cost() {
            return branches.stream().mapToDouble(Filter::cost).sum();
        }

        @Override
        public String toString() {
            return branches.isEmpty()
                    ? "none"
                    : branches.stream().map(Filter::toString).collect(Collectors.joining(" or ", "(", ")"));
        }
    }
}
