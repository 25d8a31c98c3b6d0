package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import org.jspecify.annotations.Nullable;

/**
 * A value of an entity: an attribute, a part of one, the id that a link holds, or its own id.
 *
 * @param field null if the schema lacks it
 * @param name the path as it was written
 */
public record Column(Alias alias, @Nullable Field field, Term term, String name) implements Expression {
    public Column {
        WantedSlots shape = alias.shape();
        if (field != null && shape != null) {
            shape.want(field);
        }
    }

    /** Returns the column that stands for an entity itself. */
    public static Column of(Alias entity) {
        Alias parent = entity.parent();
        Step step = entity.step();
        EntityScope scope = entity.scope();
        if (parent != null && step != null && step.inRow()) {
            return new Column(parent, step.field(), entity.term(), entity.toString());
        }
        return new Column(entity, scope == null ? null : scope.id(), entity.term(), entity.toString());
    }

    @Override
    public @Nullable Object evaluate(Frame frame) {
        return field == null ? null : field.value(frame.hit(alias));
    }

    @Override
    public long sources() {
        return alias.source();
    }

    /** Tells whether this is the id of its alias. */
    public boolean isId() {
        return field != null && field.isId();
    }

    /** Returns the to-one link whose target this holds, if it is one. */
    public @Nullable Step link() {
        return field == null ? null : field.step();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Column that
                && alias == that.alias
                && ((field == null || that.field == null) ? name.equals(that.name) : field.isSameAs(that.field));
    }

    @Override
    public int hashCode() {
        return alias.number();
    }

    @Override
    public String toString() {
        return name;
    }
}
