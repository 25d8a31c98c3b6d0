package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.LookupTable;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A comparison with all of a subquery's values, or with any of them. {@code in} is {@code = any}, and {@code not in} {@code <> all}. */
public record QuantifiedTest(Relop relop, boolean all, Expression value, Subquery query) implements Condition {
    /** As many values as this are worth looking up one by one. */
    private static final int FEW = 10_000;

    /** A plan that looks a value up also holds the keys that start and end its range. */
    private static final int COPIES = 3;

    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object one = value.evaluate(frame);
        if (!query.isCorrelated()) {
            return digest(frame).test(one);
        }
        boolean unknown = false;
        try (Feed<@Nullable Object[]> rows = query.rows(frame)) {
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                Boolean truth = Comparison.test(relop, one, row[0]);
                if (truth != null && truth != all) {
                    return truth;
                }
                unknown |= truth == null;
            }
        }
        return unknown ? null : all;
    }

    /** Returns the values that pass, if this is an {@code in} of a few that are the same for all rows. */
    public @Nullable List<Object> fewValues(Frame frame) {
        return relop == Relop.EQUAL && !all && !query.isCorrelated() ? digest(frame).few : null;
    }

    @Override
    public List<Expression> operands() {
        return List.of(value, query);
    }

    @Override
    public String toString() {
        return value + " " + (isLookup() ? (all ? "not in " : "in ") : relop + (all ? " all " : " any ")) + query;
    }

    private boolean isLookup() {
        return relop == (all ? Relop.NOT_EQUAL : Relop.EQUAL);
    }

    private Digest digest(Frame frame) {
        return frame.once(this, () -> new Digest(this, frame));
    }

    /** What decides the test: the set of the values for {@code in}, and otherwise the least and the greatest. */
    private static final class Digest {
        private final QuantifiedTest owner;
        private final @Nullable LookupTable<Object, Object> set;
        private final Reservation forFew;
        private @Nullable List<Object> few = new ArrayList<>();
        private @Nullable Object least;
        private @Nullable Object greatest;
        private boolean withNull;

        Digest(QuantifiedTest owner, Frame frame) {
            this.owner = owner;
            this.forFew = frame.run().scratch().reservation();
            this.set = owner.isLookup()
                    ? frame.run().scratch().lookupTable(ValueForm.VALUE, each -> each, Values::hash, Values::compare)
                    : null;
            owner.query.rows(frame).drain(row -> add(row[0]));
        }

        private void add(@Nullable Object each) {
            if (each == null) {
                withNull = true;
                return;
            }
            least = least == null || Values.compare(each, least) < 0 ? each : least;
            greatest = Values.compare(each, greatest) > 0 ? each : greatest;
            if (set != null) {
                set.add(each);
            }
            if (few != null && set != null && few.size() < FEW && forFew.grow(COPIES * ValueForm.VALUE.weigh(each))) {
                few.add(each);
            } else if (few != null) {
                few = null;
                forFew.close();
            }
        }

        @Nullable
        Boolean test(@Nullable Object one) {
            boolean all = owner.all;
            if (least == null && !withNull) {
                return all;
            } else if (one == null || least == null) {
                return null;
            }
            Boolean low = set != null
                    ? Boolean.valueOf((set.find(one).next() != null) != all)
                    : Comparison.test(owner.relop, one, least);
            Boolean high = set != null ? low : Comparison.test(owner.relop, one, greatest);
            if (Boolean.valueOf(!all).equals(low) || Boolean.valueOf(!all).equals(high)) {
                return !all;
            }
            return (withNull || low == null || high == null) ? null : all;
        }
    }
}
