package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A path that ends in many things: the entities across a link, or the elements of a stored collection or map. */
public sealed interface Plural {
    /** Returns the term of one member. */
    Term member();

    /** Returns the entity that has the link, or the collection itself. */
    Expression holder();

    long size(Frame frame);

    /** Tells whether a value that is not null is among the members. */
    boolean contains(Frame frame, Object value);

    /**
     * The targets of a link or of an inverse.
     *
     * @param step null if the schema lacks the link
     */
    record Linked(Alias owner, @Nullable Step step, Term member, String name) implements Plural {
        public Linked {
            WantedSlots shape = owner.shape();
            if (step != null && shape != null) {
                shape.want(step);
            }
        }

        @Override
        public Expression holder() {
            return Column.of(owner);
        }

        @Override
        public long size(Frame frame) {
            Hit from = frame.hit(owner);
            if (from == null || step == null) {
                return 0;
            }
            return frame.run().reader().count(step.end(), from.id());
        }

        @Override
        public boolean contains(Frame frame, Object value) {
            Hit from = frame.hit(owner);
            Object id = step == null ? null : step.target().asId(value);
            return from != null && step != null && id != null && step.joins(from, id);
        }

        /** Returns each index at which a list has a member. */
        List<Integer> placesOf(Frame frame, Object id) {
            Hit from = frame.hit(owner);
            List<Integer> places = new ArrayList<>(1);
            if (from != null && step != null) {
                int[] index = {0};
                frame.run().others(step.end(), from.id()).drain(each -> {
                    if (Values.compare(each, id) == 0) {
                        places.add(index[0]);
                    }
                    index[0]++;
                });
            }
            return places;
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** The elements of a collection, or the values of a map. */
    record Stored(Expression holder, Term member) implements Plural {
        public Collection<?> members(Frame frame) {
            Object whole = holder.evaluate(frame);
            if (whole instanceof Map<?, ?> map && holder.term().key() != null) {
                return map.values();
            }
            return whole instanceof Collection<?> all ? all : List.of();
        }

        @Override
        public long size(Frame frame) {
            return members(frame).size();
        }

        @Override
        public boolean contains(Frame frame, Object value) {
            return members(frame).stream().anyMatch(each -> Values.compare(each, value) == 0);
        }

        @Override
        public String toString() {
            return holder.toString();
        }
    }
}
