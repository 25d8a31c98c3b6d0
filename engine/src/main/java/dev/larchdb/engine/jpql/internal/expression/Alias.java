package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a path can start from. A <em>source</em> is an entry of a from clause that rows are sought for. Any other alias
 * follows from its parent: across a link to one entity, or by a downcast. It needs no place in the order of joins, and
 * is missing where there is no such entity.
 */
public final class Alias {
    private final int number;
    private final String name;
    private final Term term;
    private final long source;
    private final @Nullable EntityScope scope;
    private final @Nullable WantedSlots shape;
    private final @Nullable Alias parent;
    private final @Nullable Step step;

    private Alias(
            int number,
            String name,
            Term term,
            long source,
            @Nullable EntityScope scope,
            @Nullable WantedSlots shape,
            @Nullable Alias parent,
            @Nullable Step step) {
        this.number = number;
        this.name = name;
        this.term = term;
        this.source = source;
        this.scope = scope;
        this.shape = shape;
        this.parent = parent;
        this.step = step;
    }

    /** Returns a source. It has no scope if it is of values, or of a type that the schema lacks. */
    public static Alias source(int number, String name, Term term, long bit, @Nullable EntityScope scope) {
        return new Alias(number, name, term, bit, scope, scope == null ? null : new WantedSlots(scope), null, null);
    }

    /** Returns the entity across a link, which is always missing if the schema lacks the link. */
    public Alias across(int number, String name, Term term, @Nullable Step step) {
        if (step == null || shape == null) {
            return new Alias(number, name, term, source, null, null, this, null);
        }
        shape.want(step);
        return new Alias(number, name, term, source, step.target(), new WantedSlots(step.target()), this, step);
    }

    /** Returns this entity as one of a subtype. Both read the same row. */
    public Alias downcast(int number, Term term, @Nullable EntityScope subtype) {
        boolean stored = subtype != null && shape != null;
        return new Alias(number, name, term, source, stored ? subtype : null, stored ? shape : null, this, null);
    }

    public int number() {
        return number;
    }

    public Term term() {
        return term;
    }

    /** Returns the bit of the source that this is, or follows from. */
    public long source() {
        return source;
    }

    public @Nullable EntityScope scope() {
        return scope;
    }

    public @Nullable WantedSlots shape() {
        return shape;
    }

    public @Nullable Alias parent() {
        return parent;
    }

    /** Returns the step from the parent, or null for a source and for a downcast. */
    public @Nullable Step step() {
        return step;
    }

    /** Tells whether this is the other alias, or follows from it. */
    public boolean followsFrom(Alias other) {
        return this == other || (parent != null && parent.followsFrom(other));
    }

    /** Returns the steps from the source to here, or null if there is a downcast or a missing link on the way. */
    public @Nullable List<Step> route() {
        List<Step> steps = parent == null ? new ArrayList<>(2) : parent.route();
        if (steps == null || scope == null || (parent != null && step == null)) {
            return null;
        }
        if (step != null) {
            steps.add(step);
        }
        return steps;
    }

    @Override
    public String toString() {
        return name;
    }
}
