package dev.larchdb.jpa.internal.declaration;

import org.jspecify.annotations.Nullable;

/**
 * The way from an entity, or from an element of a collection, through embedded values to one attribute.
 *
 * @param owner the class that has the attribute
 * @param before the way to the embedded value that has it, if it lies in one
 */
public record AttributePath(@Nullable AttributePath before, ManagedClass owner, JavaAttribute attribute) {
    /** Returns the value, which is null if an embedded value on the way is. */
    public @Nullable Object get(Object start) {
        Object holder = before == null ? start : before.get(start);
        return holder == null ? null : attribute.get(holder);
    }

    /** Sets the value, and makes the embedded values on the way that it needs. */
    public void set(Object start, @Nullable Object value) {
        if (before == null) {
            attribute.set(start, value);
            return;
        }
        Object holder = before.get(start);
        if (holder != null || value != null) {
            Object changed = owner.with(holder == null ? owner.create() : holder, attribute, value);
            if (changed != holder) {
                before.set(start, changed);
            }
        }
    }

    public JavaAttribute first() {
        return before == null ? attribute : before.first();
    }

    /** Returns the attributes' names, joined by dots. */
    public String dotted() {
        return before == null ? attribute.name() : before.dotted() + "." + attribute.name();
    }

    /** Returns the class at the start and the path, as messages name them. */
    @Override
    public String toString() {
        return (before == null ? owner.type().getSimpleName() : before.toString()) + "." + attribute.name();
    }
}
