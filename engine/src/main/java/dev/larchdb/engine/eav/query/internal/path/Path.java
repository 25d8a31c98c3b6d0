package dev.larchdb.engine.eav.query.internal.path;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A resolved path: steps across links, then a field of the entity that they reach. A path that ends in a link stands
 * for the id there. The id behind a to-one link is read from the link itself, without a step.
 *
 * @param shapes what to read of the entity that each step reaches
 * @param links all the links that are named, the one that needs no step too
 */
public record Path(
        String name, List<Step> steps, List<WantedSlots> shapes, Field field, List<Step> links, boolean endsInLink) {
    public static Path of(String name, EntityScope root, List<Step> links, Field last, boolean endsInLink) {
        List<Step> steps = links;
        Field field = last;
        int count = links.size();
        if (last.isId() && count > 0 && links.get(count - 1).inRow()) {
            steps = links.subList(0, count - 1);
            EntityScope owner = count == 1 ? root : links.get(count - 2).target();
            Step step = links.get(count - 1);
            field = new Field(owner.type().path(step.link().attribute()), step);
        }
        List<WantedSlots> shapes = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            WantedSlots shape = new WantedSlots(steps.get(i).target());
            shapes.add(i + 1 < steps.size() ? shape.want(steps.get(i + 1)) : shape.want(field));
        }
        return new Path(name, List.copyOf(steps), shapes, field, links, endsInLink);
    }

    public boolean many() {
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i).many()) {
                return true;
            }
        }
        return field.many();
    }

    /** Tells whether this is a field of the entity itself. */
    public boolean is(Field own) {
        return steps.isEmpty() && field.isSameAs(own);
    }

    /** Makes the entities of a shape bring what this path starts with. */
    public Path wantedBy(WantedSlots shape) {
        if (steps.isEmpty()) {
            shape.want(field);
        } else {
            shape.want(steps.get(0));
        }
        return this;
    }

    public Path single(String purpose) {
        if (many()) {
            throw new IllegalArgumentException("Cannot " + purpose + " '" + name + "', because an entity may have"
                    + " many values there. Use a path without collections and to-many links.");
        }
        return this;
    }

    /** Returns the one value of a path that is not {@link #many()}. */
    public @Nullable Object value(Hit start) {
        Hit hit = start;
        for (int i = 0; i < steps.size(); i++) {
            Object id = steps.get(i).one(hit);
            if (id == null) {
                return null;
            }
            hit = hit.across(shapes.get(i), id);
        }
        return field.value(hit);
    }

    /** Hands over every value that is not missing. */
    public void forEach(Hit start, Consumer<Object> action) {
        forEach(start, 0, action);
    }

    private void forEach(Hit hit, int at, Consumer<Object> action) {
        if (at == steps.size()) {
            field.any(hit, value -> {
                if (value != null) {
                    action.accept(value);
                }
                return false;
            });
        } else if (steps.get(at).many()) {
            steps.get(at).any(hit, id -> {
                forEach(new Hit(hit.run(), shapes.get(at), id), at + 1, action);
                return false;
            });
        } else {
            Object id = steps.get(at).one(hit);
            if (id != null) {
                forEach(new Hit(hit.run(), shapes.get(at), id), at + 1, action);
            }
        }
    }
}
