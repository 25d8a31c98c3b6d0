package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Goes through a stored collection in its order, or through a map in the order of its keys. */
record ElementWay(Alias source, Plural.Stored plural) implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        List<Map.Entry<?, ?>> entries = new ArrayList<>();
        if (plural.holder().term().key() != null && plural.holder().evaluate(frame) instanceof Map<?, ?> map) {
            entries.addAll(map.entrySet());
            entries.sort((a, b) -> Values.compare(a.getKey(), b.getKey()));
        } else {
            plural.members(frame)
                    .forEach(member -> entries.add(new java.util.AbstractMap.SimpleEntry<>(entries.size(), member)));
        }
        Iterator<Map.Entry<?, ?>> each = entries.iterator();
        return () -> {
            if (!each.hasNext()) {
                return false;
            }
            frame.run().tick();
            Map.Entry<?, ?> entry = each.next();
            frame.set(source, entry.getValue(), entry.getKey());
            return true;
        };
    }

    @Override
    public void explain(Explanation out) {
        out.step("elements of " + plural);
    }
}
