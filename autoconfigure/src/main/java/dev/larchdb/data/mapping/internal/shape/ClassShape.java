package dev.larchdb.data.mapping.internal.shape;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.model.EntityInstantiators;

/** The shape of a class that Spring Data has described, which may have a constructor with parameters. */
public final class ClassShape implements Shape {

    private final LarchPersistentEntity<?> entity;
    private final List<BeanAccessor> accessors;
    private final Creator creator;
    private final FieldFiller fields;
    private final BeanAccessor[] populated;

    // The places of the collections and maps of values, by whether the creator takes them.
    private final int[] containerArguments;
    private final int[] containerFields;

    public ClassShape(LarchPersistentEntity<?> entity, EntityInstantiators instantiators) {
        List<BeanAccessor> all = new ArrayList<>();
        Map<String, BeanAccessor> byStoredName = new HashMap<>();
        for (LarchPersistentProperty property : entity) {
            BeanAccessor accessor = new BeanAccessor(this, property, all.size());
            BeanAccessor namesake = byStoredName.put(property.getStoredName(), accessor);
            if (namesake != null && namesake.property().getName().equals(property.getName())) {
                throw hiding(namesake, property);
            }
            if (namesake != null) {
                throw new MappingException(namesake.where() + " and " + accessor.where() + " are both stored as \""
                        + property.getStoredName() + "\". Rename one, or give it another @Attribute name.");
            }
            all.add(accessor);
        }
        this.entity = entity;
        this.accessors = List.copyOf(all);
        all.removeIf(BeanAccessor::isCreatorArgument);
        this.fields = new FieldFiller(all.stream()
                .filter(BeanAccessor::isPlainField)
                .map(BeanAccessor::asPlainField)
                .toList());
        this.populated = all.stream().filter(each -> !each.isPlainField()).toArray(BeanAccessor[]::new);
        this.creator = Creator.of(entity, instantiators.getInstantiatorFor(entity), accessors);
        this.containerArguments = containers(true);
        this.containerFields = containers(false);
    }

    /** Refuses a field that has the name of one in a superclass. */
    public static MappingException hiding(BeanAccessor field, LarchPersistentProperty hidden) {
        return new MappingException(declared(field.property()) + " hides " + declared(hidden) + ", so an object has two"
                + " values of that name. Remove one of the fields or rename it in Java. To give the inherited one"
                + " another initial value, set it in the constructor.");
    }

    private static String declared(LarchPersistentProperty property) {
        Field field = property.getField();
        return (field == null ? property.getOwner().getType() : field.getDeclaringClass()).getSimpleName() + "."
                + property.getName();
    }

    public LarchPersistentEntity<?> entity() {
        return entity;
    }

    @Override
    public List<BeanAccessor> accessors() {
        return accessors;
    }

    @Override
    public Object create(@Nullable Object[] values) {
        fillContainers(containerArguments, null, values);
        Object bean = creator.create(values);
        fillContainers(containerFields, bean, values);
        fields.fill(bean, values);
        for (BeanAccessor accessor : populated) {
            Object value = values[accessor.index()];
            if (isSet(accessor.keepsDefault(), value)) {
                bean = accessor.set(bean, value);
            }
        }
        return bean;
    }

    /** Tells whether a value replaces what the constructor put in its property. */
    static boolean isSet(boolean keepsDefault, @Nullable Object value) {
        return value != LATER && (value != null || !keepsDefault);
    }

    public Creator creator() {
        return creator;
    }

    /** Returns the values for an instance that is made only to be looked at, with the arguments of another if there is one. */
    public @Nullable Object[] spareValues(@Nullable Object like) {
        @Nullable Object[] values = new Object[accessors.size()];
        for (BeanAccessor accessor : accessors) {
            if (like != null && accessor.isCreatorArgument()) {
                values[accessor.index()] = accessor.get(like);
            }
        }
        return harmless(values);
    }

    /** Copies values for such an instance, so that its constructor can reach no other entity and takes its own containers. */
    public @Nullable Object[] harmless(@Nullable Object[] values) {
        @Nullable Object[] copy = Arrays.copyOf(values, accessors.size());
        for (BeanAccessor accessor : accessors) {
            int index = accessor.index();
            if (accessor.isLink() && accessor.isCreatorArgument() && copy[index] != null) {
                copy[index] = StandIn.forLink(accessor.property());
            } else if (isContainer(accessor) && creator.hasDefault(accessor)) {
                copy[index] = Creator.DEFAULT;
            }
        }
        return copy;
    }

    private static void fillContainers(int[] places, @Nullable Object bean, @Nullable Object[] values) {
        for (int place : places) {
            if (values[place] instanceof Unfilled unfilled) {
                values[place] = unfilled.fill(bean, values);
            }
        }
    }

    private int[] containers(boolean arguments) {
        return accessors.stream()
                .filter(each -> isContainer(each) && each.isCreatorArgument() == arguments)
                .mapToInt(BeanAccessor::index)
                .toArray();
    }

    private static boolean isContainer(BeanAccessor accessor) {
        LarchPersistentProperty property = accessor.property();
        return !accessor.isLink() && (property.isCollectionLike() || Map.class.isAssignableFrom(property.getType()));
    }
}
