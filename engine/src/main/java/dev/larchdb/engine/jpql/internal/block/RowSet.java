package dev.larchdb.engine.jpql.internal.block;

import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that gives rows: one select, a combination of two, or either with an order and limits. */
public sealed interface RowSet {
    /** Returns the values of a row, whose terms and names are those of the first select. */
    List<Expression> values();

    /** Returns the selects that it is made of. */
    List<Block> blocks();

    /**
     * One select with its order.
     *
     * @param where conditions that must all hold, those of inner joins too
     * @param grouped whether a row stands for a group, as it does where there is an aggregate
     */
    record Block(
            List<Origin> from,
            List<Expression> where,
            boolean grouped,
            List<Expression> groups,
            List<Summary> aggregates,
            @Nullable Expression having,
            List<Expression> values,
            Repeats repeats,
            List<Rank> order)
            implements RowSet {
        @Override
        public List<Block> blocks() {
            return List.of(this);
        }

        /** Returns all that it evaluates. */
        public List<Expression> expressions() {
            List<Expression> all = new ArrayList<>(where);
            from.forEach(origin -> all.addAll(origin.expressions()));
            all.addAll(groups);
            aggregates.forEach(aggregate -> all.add(aggregate.value()));
            if (having != null) {
                all.add(having);
            }
            all.addAll(values);
            order.forEach(rank -> all.add(rank.value()));
            return all;
        }

        /** Returns the bits of its own sources. */
        public long sources() {
            long sources = 0;
            for (Origin origin : from) {
                sources |= origin.alias().source();
            }
            return sources;
        }
    }

    record Combined(Statement.SetOperator operator, boolean all, RowSet left, RowSet right) implements RowSet {
        @Override
        public List<Expression> values() {
            return left.values();
        }

        @Override
        public List<Block> blocks() {
            return Stream.concat(left.blocks().stream(), right.blocks().stream())
                    .toList();
        }
    }

    /** Rows sorted by some of their own values. */
    record Ordered(RowSet rows, List<Integer> columns, List<Rank> order) implements RowSet {
        @Override
        public List<Expression> values() {
            return rows.values();
        }

        @Override
        public List<Block> blocks() {
            return rows.blocks();
        }
    }

    record Limited(
            RowSet rows,
            @Nullable Expression offset,
            @Nullable Expression limit,
            Excerpt at) implements RowSet {
        @Override
        public List<Expression> values() {
            return rows.values();
        }

        @Override
        public List<Block> blocks() {
            return rows.blocks();
        }
    }

    /** What becomes of rows that are equal. */
    enum Repeats {
        KEPT,
        /** {@code distinct}. Rows that tie in the order come in the order of their values. */
        DISTINCT,
        /** A fetch join gives its entity once, where it first comes. */
        FIRST,
        /** Where a row is one entity, Hibernate gives each once, but limits and counts the joined rows. */
        FIRST_WITHIN_LIMIT
    }
}
