package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.internal.spill.LookupTable;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a source's candidates once, and keeps their ids by the values that they are joined on. With no such values it
 * gives them all for each row.
 */
final class HashWay implements Way {
    private final Candidates candidates;
    private final List<Expression> ownChecks;
    private final List<Comparison> equalities;
    private @Nullable LookupTable<Object, @Nullable Object[]> table;

    /** Creates the way. Each equality has the source's value on its left. */
    HashWay(Candidates candidates, List<Expression> ownChecks, List<Comparison> equalities) {
        this.candidates = candidates;
        this.ownChecks = ownChecks;
        this.equalities = equalities;
    }

    @Override
    public JoinedRows open(Frame frame) {
        Object key = key(frame, Comparison::right);
        if (key == null) {
            return () -> false;
        }
        if (table == null) {
            table = build(frame);
        }
        return JoinedRows.of(
                frame,
                candidates.alias,
                table.find(key)
                        .map(entry -> new Hit(frame.run(), candidates.shape(), Objects.requireNonNull(entry[1]))));
    }

    @Override
    public void explain(Explanation out) {
        String on = equalities.stream().map(Object::toString).collect(Collectors.joining(" and "));
        Explanation below = out.step(equalities.isEmpty() ? "all of, found once" : "hash on " + on);
        candidates.access().explain(Level.explainChecks(ownChecks, below));
    }

    private LookupTable<Object, @Nullable Object[]> build(Frame frame) {
        QueryContext run = frame.run();
        LookupTable<Object, @Nullable Object[]> built = run.scratch()
                .lookupTable(ValueForm.ARRAY, entry -> Objects.requireNonNull(entry[0]), Values::hash, Values::compare);
        candidates
                .access()
                .byId(run, Ordering.byId(candidates.shape().scope()), Hits.UNLIMITED)
                .drain(hit -> {
                    frame.set(candidates.alias, hit, null);
                    Object key = Level.allHold(ownChecks, frame) ? key(frame, Comparison::left) : null;
                    if (key != null) {
                        built.add(new Object[] {key, hit.id()});
                    }
                });
        return built;
    }

    /** Returns the values of one side, or null if any is null, which equals nothing. */
    private @Nullable Object key(Frame frame, Function<Comparison, Expression> side) {
        if (equalities.size() == 1) {
            return side.apply(equalities.get(0)).evaluate(frame);
        }
        List<Object> key = new ArrayList<>(equalities.size());
        for (Comparison equality : equalities) {
            Object value = side.apply(equality).evaluate(frame);
            if (value == null) {
                return null;
            }
            key.add(value);
        }
        return key;
    }
}
