package dev.larchdb.engine.jpql.internal.block;

import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a source come from.
 *
 * @param plural what it joins, or null for all entities of its type
 * @param optional whether this is a left join, which gives one missing row where nothing meets its conditions
 * @param on the conditions of a left join
 */
public record Origin(Alias alias, @Nullable Plural plural, boolean optional, List<Expression> on) {
    /** Returns what it reads of other sources. */
    public List<Expression> expressions() {
        return plural == null
                ? on
                : Stream.concat(Stream.of(plural.holder()), on.stream()).toList();
    }

    /** Tells whether its rows come in the order of a collection, and not of their ids. */
    public boolean hasPlaces() {
        return plural instanceof Plural.Stored
                || (plural instanceof Plural.Linked linked
                        && linked.step() != null
                        && linked.step().forward()
                        && linked.step().link().ordered());
    }
}
