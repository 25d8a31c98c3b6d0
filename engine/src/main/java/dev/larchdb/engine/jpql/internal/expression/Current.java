package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What an alias stands at, other than an entity's values. */
public record Current(Aspect aspect, Alias alias, Term term) implements Expression {
    public enum Aspect {
        /** The element of a collection of values. */
        VALUE,
        INDEX,
        KEY,
        /** The number of the entity's own type. */
        TYPE
    }

    @Override
    public @Nullable Object evaluate(Frame frame) {
        if (aspect != Aspect.TYPE) {
            return aspect == Aspect.VALUE ? frame.value(alias) : frame.place(alias);
        }
        Hit hit = frame.hit(alias);
        StoredType type = hit == null ? null : hit.type();
        return type == null ? null : type.number();
    }

    @Override
    public long sources() {
        return alias.source();
    }

    @Override
    public String toString() {
        return aspect == Aspect.VALUE ? alias.toString() : aspect.name().toLowerCase(Locale.ROOT) + "(" + alias + ")";
    }
}
