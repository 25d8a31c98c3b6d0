package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.internal.spill.Feed;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.IdentityHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of one execution of a statement: its arguments, and the row that each source stands at. */
public final class Frame {
    private static final @Nullable Object[] NONE = {};

    private final QueryContext run;
    private final @Nullable Object[] arguments;
    private final IntFunction<Feed<@Nullable Object[]>> subqueries;

    /** For each alias: a source's {@link Hit} or element, or the entity that it last followed to. */
    private final @Nullable Object[] current;

    /** For each alias: a source's index in its list or key in its map, or the parent that it last followed from. */
    private final @Nullable Object[] places;

    /** For each alias that follows from a parent, how often that had moved by then. */
    private final int[] parentMoves;

    private @Nullable Object[] aggregates = NONE;
    private @Nullable IdentityHashMap<Object, Object> remembered;
    private @Nullable ZonedDateTime now;

    /**
     * Creates a frame in which no source has a row yet.
     *
     * @param arguments in their stored forms, one for each {@link Argument}
     * @param subqueries runs the subquery with a number, for the present row
     */
    public Frame(
            QueryContext run,
            int aliases,
            @Nullable Object[] arguments,
            IntFunction<Feed<@Nullable Object[]>> subqueries) {
        this.run = run;
        this.arguments = arguments;
        this.subqueries = subqueries;
        this.current = new Object[aliases];
        this.places = new Object[aliases];
        this.parentMoves = new int[aliases];
    }

    public QueryContext run() {
        return run;
    }

    /** Moves a source to an entity's {@link Hit}, to an element, or with null to the missing row of a left join. */
    public void set(Alias source, @Nullable Object row, @Nullable Object place) {
        put(current, source.number(), row);
        put(places, source.number(), place);
    }

    /** Returns the entity that an alias stands at, or null if it is missing. */
    public @Nullable Hit hit(Alias alias) {
        Alias parent = alias.parent();
        return parent == null ? (Hit) current[alias.number()] : followed(alias, hit(parent));
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Hit followed(Alias alias, @Nullable Hit from) {
        int number = alias.number();
        if (from == null) {
            return null;
        } else if (from != places[number] || from.moves() != parentMoves[number]) {
            put(current, number, follow(from, alias, (Hit) current[number]));
            put(places, number, from);
            parentMoves[number] = from.moves();
        }
        return (Hit) current[number];
    }

    /** Storing a reference costs a check of its type and the collector's barrier, and it is mostly there already. */
    @SuppressWarnings("ReferenceEquality")
    private static void put(@Nullable Object[] array, int at, @Nullable Object value) {
        if (array[at] != value) {
            array[at] = value;
        }
    }

    /** Returns the element that a source stands at, or the id of its entity. */
    public @Nullable Object value(Alias source) {
        Object row = current[source.number()];
        return row instanceof Hit hit ? hit.id() : row;
    }

    /** Returns a source's index in its collection, or its key in its map. */
    public @Nullable Object place(Alias source) {
        return places[source.number()];
    }

    /** Sets the figures of the present group, and returns those that they replace. */
    public @Nullable Object[] swapAggregates(@Nullable Object[] figures) {
        @Nullable Object[] before = aggregates;
        aggregates = figures;
        return before;
    }

    @Nullable
    Object aggregate(int number) {
        return aggregates[number];
    }

    @Nullable
    Object argument(int number) {
        return arguments[number];
    }

    Feed<@Nullable Object[]> subquery(int number) {
        return subqueries.apply(number);
    }

    ZonedDateTime now() {
        if (now == null) {
            now = ZonedDateTime.now(ZoneId.systemDefault());
        }
        return now;
    }

    /** Computes something once for this execution, on behalf of an expression. */
    @SuppressWarnings("unchecked") // Each expression remembers one type.
    <T> T once(Expression owner, Supplier<T> compute) {
        if (remembered == null) {
            remembered = new IdentityHashMap<>(4);
        }
        T known = (T) remembered.get(owner);
        if (known == null) {
            known = compute.get();
            remembered.put(owner, known);
        }
        return known;
    }

    /** Rows that follow each other often share a target, which then is not read again. */
    private @Nullable Hit follow(Hit from, Alias alias, @Nullable Hit last) {
        Step step = alias.step();
        WantedSlots shape = alias.shape();
        EntityScope scope = alias.scope();
        if (shape == null || scope == null) {
            return null;
        } else if (step == null) {
            StoredType type = from.type();
            return type != null && type.isA(scope.type()) ? from : null;
        }
        Object id = step.one(from);
        if (id == null) {
            return null;
        }
        if (last == null) {
            return new Hit(run, shape, id);
        }
        return id.equals(last.id()) ? last : last.moveTo(id);
    }
}
