package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names that one query has declared, and what its expressions add to it as they are bound. */
final class Namespace {
    private final @Nullable Namespace outer;
    private final Map<String, PathEnd> aliases = new LinkedHashMap<>();
    private final List<PathEnd> declared = new ArrayList<>();

    final List<Origin> from = new ArrayList<>();
    final List<Summary> aggregates = new ArrayList<>();

    /** The aliases of the select clause. */
    final Map<String, Expression> results = new LinkedHashMap<>();

    /** The entities that a left join has named. A path through the same link goes on from there. */
    final Set<Alias> leftJoined = new HashSet<>();

    /** Takes the condition that a path adds for each link that it crosses, since that is an inner join. */
    List<Expression> guards = new ArrayList<>();

    /** Whether the path that is being bound is that of a left join. */
    boolean joinsLeft;

    /** The source of the left join whose condition is being bound. */
    @Nullable
    Alias beingLeftJoined;

    /** The clause that is being bound, if it allows no aggregate. */
    @Nullable
    String withoutAggregates = "from";

    Namespace(@Nullable Namespace outer) {
        this.outer = outer;
    }

    void declare(@Nullable String alias, PathEnd place, Excerpt at) {
        if (alias != null && aliases.put(alias, place) != null) {
            throw at.mistake("The alias \"" + alias + "\" is declared twice.");
        }
        if (declared.stream().noneMatch(place::equals)) {
            declared.add(place);
        }
    }

    /** Finds an alias, here or in the queries around. Case matters only where two would fit. */
    @Nullable
    PathEnd alias(String name, boolean exactly) {
        PathEnd place = aliases.get(name);
        if (place == null && !exactly) {
            place = aliases.entrySet().stream()
                    .filter(each -> each.getKey().equalsIgnoreCase(name))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElse(null);
        }
        return place != null || outer == null ? place : outer.alias(name, exactly);
    }

    /** Returns those of the innermost query's entries that have a property, for a path that names no alias. */
    List<PathEnd> having(String property) {
        List<PathEnd> owners = declared.stream()
                .filter(place -> place.term().propertyNames().contains(property))
                .toList();
        return !owners.isEmpty() || outer == null ? owners : outer.having(property);
    }

    /** Returns all names that a path could start with. */
    List<String> starts() {
        List<String> names = new ArrayList<>(aliases.keySet());
        names.addAll(results.keySet());
        declared.forEach(place -> names.addAll(place.term().propertyNames()));
        if (outer != null) {
            names.addAll(outer.starts());
        }
        return names;
    }

    @Nullable
    Origin origin(Alias alias) {
        Origin own =
                from.stream().filter(each -> each.alias() == alias).findFirst().orElse(null);
        return own != null || outer == null ? own : outer.origin(alias);
    }

    /** Adds an entry behind the last of some sources, in the query that has that one. */
    void addAfter(long sources, Origin origin, Excerpt at) {
        for (int i = from.size() - 1; i >= 0; i--) {
            if ((from.get(i).alias().source() & sources) != 0) {
                if (from.get(i).alias() == beingLeftJoined) {
                    throw at.mistake(
                            "The condition of a left join cannot reach the entities inside what it joins. Compare them as they are, or by their ids.");
                }
                from.add(i + 1, origin);
                return;
            }
        }
        if (outer == null) {
            throw at.mistake("A path is needed here, which starts at an alias.");
        }
        outer.addAfter(sources, origin, at);
    }

    boolean isLeftJoined(Alias alias) {
        return leftJoined.contains(alias) || (outer != null && outer.isLeftJoined(alias));
    }

    void guard(Alias entity) {
        Expression present = new NullTest(Column.of(entity), true);
        if (!guards.contains(present)) {
            guards.add(present);
        }
    }

    long sources() {
        return from.stream().mapToLong(each -> each.alias().source()).reduce(0, (a, b) -> a | b);
    }
}
