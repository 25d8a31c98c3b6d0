package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The key under which a map of entities has a joined member. A member that has several is joined once for each.
 *
 * @param keys a map from each key to its member's id
 */
public record MemberKey(Alias member, Plural.Linked link, Expression keys, Term term) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object id = frame.value(member);
        if (id == null || !(keys.evaluate(frame) instanceof Map<?, ?> all)) {
            return null;
        }
        List<?> own = all.entrySet().stream()
                .filter(entry -> Values.compare(entry.getValue(), id) == 0)
                .map(Map.Entry::getKey)
                .sorted(Values::compare)
                .toList();
        int earlier = own.size() > 1 && frame.place(member) instanceof Number index
                ? link.placesOf(frame, id).indexOf(index.intValue())
                : 0;
        return earlier >= 0 && earlier < own.size() ? own.get(earlier) : null;
    }

    @Override
    public List<Expression> operands() {
        return List.of(
                Column.of(member), new Current(Current.Aspect.INDEX, member, PlainTerm.INT), keys, link.holder());
    }

    @Override
    public String toString() {
        return "key(" + member + ")";
    }
}
