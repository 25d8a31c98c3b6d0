package dev.larchdb.engine.internal.spill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * The working memory of one query, and the maker of its operators. It costs nothing until one of them outgrows its
 * allowance. One thread uses it at a time, and any may close it.
 *
 * <p>Closing frees all that its operators hold, so a query that fails need close nothing else. That also happens when
 * its snapshot or transaction ends, and when it is collected as garbage.
 */
public final class Scratch implements AutoCloseable {
    private final ScratchSpace space;

    /** Makes the scratch of one query, which is freed with its owner at the latest. */
    public Scratch(QueryMemory memory, QueryMemory.Owner owner) {
        this.space = new ScratchSpace(memory, owner);
    }

    /** Returns an empty share of the budget, for an operator that spills in a way of its own. */
    public Reservation reservation() {
        return space.reservation();
    }

    public <T> Spool<T> spool(Form<T> form) {
        return new Spool<>(space, form);
    }

    public <T> Sorter<T> sorter(Form<T> form, Comparator<? super T> order) {
        return sorter(form, order, Long.MAX_VALUE);
    }

    /** Returns a sorter that gives only the first elements of the order, and holds at most about twice as many. */
    public <T> Sorter<T> sorter(Form<T> form, Comparator<? super T> order, long limit) {
        return new Sorter<>(space, form, order, limit);
    }

    /**
     * Returns a table with one state for each key. Keys that are equal in the order must have one hash.
     *
     * @param merge joins two states of one key, the earlier first; it may change and return either
     */
    public <K, S> Grouping<K, S> grouping(
            Form<K> keys,
            ToIntFunction<? super K> hash,
            Comparator<? super K> order,
            Form<S> states,
            Supplier<S> fresh,
            BinaryOperator<S> merge) {
        return new Grouping<>(space, keys, hash, order, states, fresh, merge);
    }

    /**
     * Gives the first element for each key, in the order of the input, which it closes. It reads no further than it is
     * asked to while the keys fit in memory, and then all the rest at once.
     */
    public <T, K> Feed<T> distinct(
            Feed<T> input, Form<T> elements, Function<? super T, K> key, Form<K> keys, Comparator<? super K> order) {
        return new Distinct<>(space, input, elements, key, keys, order);
    }

    /**
     * Returns all elements of a feed, which it closes, as a list for the caller to keep: an ordinary one if they fit in
     * memory, and otherwise a {@link SpilledList}, which holds on to the form.
     */
    public <T> List<T> toList(Feed<T> input, Form<T> form) {
        try (input;
                Reservation share = reservation()) {
            List<T> first = new ArrayList<>();
            for (T element = input.next(); element != null; element = input.next()) {
                first.add(element);
                if (!share.grow(form.weigh(element))) {
                    Feed<T> gathered = Feed.emptying(first);
                    Feed<T> all = () -> {
                        T next = gathered.next();
                        return next != null ? next : input.next();
                    };
                    return SpilledList.of(space.newFile(), form, all, space.allowance());
                }
            }
            return first;
        }
    }

    /** Returns a table that finds elements by their keys. Keys that are equal in the order must have one hash. */
    public <K, T> LookupTable<K, T> lookupTable(
            Form<T> elements, Function<? super T, K> key, ToIntFunction<? super K> hash, Comparator<? super K> order) {
        return new LookupTable<>(space, elements, key, hash, order);
    }

    /** Returns how many bytes were written to the scratch file so far. */
    public long spilledBytes() {
        return space.spilledBytes();
    }

    @Override
    public void close() {
        space.close();
    }
}
