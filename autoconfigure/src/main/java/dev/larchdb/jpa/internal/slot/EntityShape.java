package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.FieldFiller;
import dev.larchdb.data.mapping.internal.shape.Shape;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes an entity with its constructor, and then sets its fields at once and all else in order. */
public final class EntityShape implements Shape {
    private final ManagedClass type;
    private final List<Accessor> accessors;
    private final FieldFiller fields;
    private final Accessor[] others;

    /** An embedded value's accessor comes before those of the links within it. Some are to be set with more care. */
    public EntityShape(ManagedClass type, List<Accessor> accessors, Predicate<Accessor> careful) {
        List<FieldFiller.Target> plain = new ArrayList<>();
        List<Accessor> rest = new ArrayList<>();
        for (Accessor accessor : accessors) {
            AttributePath path = accessor instanceof PathAccessor simple ? simple.path() : null;
            Field field = path == null || path.before() != null || careful.test(accessor)
                    ? null
                    : path.attribute().field();
            if (field != null) {
                plain.add(new FieldFiller.Target(
                        field, accessor.index(), field.getType().isPrimitive()));
            } else {
                rest.add(accessor);
            }
        }
        this.type = type;
        this.accessors = List.copyOf(accessors);
        this.fields = new FieldFiller(plain);
        this.others = rest.toArray(Accessor[]::new);
    }

    @Override
    public List<Accessor> accessors() {
        return accessors;
    }

    @Override
    public Object create(@Nullable Object[] values) {
        Object entity = type.create();
        fill(entity, values);
        return entity;
    }

    public void fill(Object entity, @Nullable Object[] values) {
        fields.fill(entity, values);
        for (Accessor accessor : others) {
            if (values[accessor.index()] != LATER) {
                accessor.set(entity, values[accessor.index()]);
            }
        }
    }
}
