package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.container.ContainerContents;
import dev.larchdb.data.mapping.internal.container.ContainerType;
import dev.larchdb.data.mapping.internal.container.Containers;
import dev.larchdb.data.mapping.internal.container.Initializer;
import dev.larchdb.data.mapping.internal.container.Likeness;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import dev.larchdb.data.mapping.internal.shape.Unfilled;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * Maps a collection or a map. Only the elements are stored, in their order. Whatever else a container knows, such as a
 * comparator or a capacity, can come back only from its property's {@link Initializer}, so writing one that is not plain
 * rehearses the load, and refuses it if something would be lost.
 */
abstract sealed class ContainerMapper implements ValueMapper, ContainerType permits CollectionMapper, MapMapper {
    private record Stored(Initializer initializer, ContainerMapper mapper, Object stored) implements Unfilled {
        @Override
        public Object fill(@Nullable Object bean, @Nullable Object[] values) {
            Object empty = initializer.emptyContainer(bean, values);
            return empty == null ? mapper.read(stored) : mapper.contents(stored).container(empty);
        }
    }

    final String where;

    private final Class<?> javaType;
    private final ContainerWarning warning = new ContainerWarning();
    private @Nullable Initializer initializer;

    /** Whether the declared type alone gives a container. */
    private boolean makesPlain;

    ContainerMapper(String where, Class<?> javaType) {
        this.where = where;
        this.javaType = javaType;
    }

    /** Returns the mapper of a collection's elements or a map's keys. */
    abstract ValueMapper keys();

    /** Reads what was stored, for a container that is yet to be chosen. */
    abstract ContainerContents contents(Object stored);

    /** Tells whether the declared type is read as a list, which takes anything. */
    boolean isList() {
        return false;
    }

    /** Takes the initializer, if this maps a whole property, and refuses a type of which no load could make a container. */
    void belongTo(@Nullable Initializer property) {
        initializer = property;
        String obstacle = obstacle();
        makesPlain = obstacle == null;
        if (obstacle != null && (property == null || property.makesNone())) {
            throw new MappingException(where + obstacle + " Declare a List, a Set or a Map, which keep their order, or"
                    + " make it a field whose initializer makes the container.");
        }
    }

    private @Nullable String obstacle() {
        Object empty;
        try {
            empty = create(0);
        } catch (IllegalArgumentException e) {
            return " is a " + javaType.getName() + ", which Larch cannot make.";
        }
        Class<?> keys = keys().javaType();
        return (empty instanceof SortedSet || empty instanceof SortedMap) && !Comparable.class.isAssignableFrom(keys)
                ? " is sorted, but " + keys.getSimpleName() + " is not Comparable and a comparator cannot be stored."
                : null;
    }

    @Override
    public String where() {
        return where;
    }

    @Override
    public Class<?> javaType() {
        return javaType;
    }

    @Override
    public Object write(Object value, int depth) {
        return write(value, depth, null);
    }

    /** Returns the stored form of a container, given the object that has it if there is one. */
    Object write(Object value, int depth, @Nullable Object owner) {
        Object stored = form(value, depth);
        if (!javaType.isInstance(value) || (makesPlain && Containers.isPlain(value, javaType))) {
            return stored;
        }
        ContainerContents contents = contents(stored);
        List<@Nullable Object> keys = contents.keys();
        Object copy = contents.tryContainer(null);
        String loss = Likeness.loss(value, copy, keys);
        String difference = copy == null || warning.wasGiven() ? null : Likeness.difference(value, copy, keys);
        Object rehearsed = (loss == null && difference == null) || initializer == null
                ? null
                : initializer.rehearse(contents, owner);
        if (rehearsed != null) {
            loss = Likeness.loss(value, rehearsed, keys);
            difference = Likeness.difference(value, rehearsed, keys);
        }
        if (loss != null) {
            throw new MappingException(
                    where + " holds a " + value.getClass().getName() + ", which would read back "
                            + loss
                            + ". Only the elements are stored. Give the field an initializer that makes such a container,"
                            + " which loads then fill, or declare a List, a Set or a Map and copy the elements into a plain one.");
        }
        warning.give(where, value, difference);
        return stored;
    }

    /** Reads for {@link ClassShape#create}, which chooses the container once it has seen the initializer's. */
    Object readForOwner(Object stored) {
        return initializer != null && initializer.mayMakeContainer()
                ? new Stored(initializer, this, stored)
                : read(stored);
    }
}
