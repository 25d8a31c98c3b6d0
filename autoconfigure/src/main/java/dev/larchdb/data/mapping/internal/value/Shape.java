package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.InstanceCreatorMetadata;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.Parameter;
import org.springframework.data.mapping.PreferredConstructor;
import org.springframework.data.mapping.model.EntityInstantiator;
import org.springframework.data.mapping.model.EntityInstantiators;
import org.springframework.data.mapping.model.MappingInstantiationException;
import org.springframework.data.mapping.model.ParameterValueProvider;
import org.springframework.util.ClassUtils;

/** The properties of a class, and the way to make an instance from their values. */
public final class Shape {
    /** Stands for a value that will be set once the instance exists. */
    public static final Object LATER = new Object();

    private final LarchPersistentEntity<?> entity;
    private final EntityInstantiator instantiator;
    /** The constructor, if it has no parameters and so needs nothing of the instantiator. */
    private final @Nullable Constructor<?> plain;

    private final List<Accessor> accessors;
    private final FieldFiller fields;
    private final Accessor[] populated;
    private final Map<String, Integer> indexes = new HashMap<>();

    Shape(LarchPersistentEntity<?> entity, EntityInstantiators instantiators) {
        this.entity = entity;
        this.instantiator = instantiators.getInstantiatorFor(entity);
        this.plain = entity.getInstanceCreatorMetadata() instanceof PreferredConstructor<?, ?> creator
                        && creator.isNoArgConstructor()
                ? creator.getConstructor()
                : null;
        List<Accessor> all = new ArrayList<>();
        Map<String, Accessor> byStoredName = new HashMap<>();
        for (LarchPersistentProperty property : entity) {
            Accessor accessor = new Accessor(property, all.size());
            Accessor namesake = byStoredName.put(property.getStoredName(), accessor);
            if (namesake != null && namesake.property().getName().equals(property.getName())) {
                throw hiding(namesake, property);
            }
            if (namesake != null) {
                throw new MappingException(namesake.where() + " and " + accessor.where() + " are both stored as \""
                        + property.getStoredName() + "\". Rename one, or give it another @Attribute name.");
            }
            indexes.put(property.getName(), accessor.index());
            all.add(accessor);
        }
        this.accessors = List.copyOf(all);
        all.removeIf(Accessor::isCreatorArgument);
        this.fields =
                new FieldFiller(all.stream().filter(Accessor::isPlainField).toList());
        this.populated = all.stream().filter(each -> !each.isPlainField()).toArray(Accessor[]::new);
        if (!Modifier.isAbstract(entity.getType().getModifiers())) {
            checkCreator();
        }
    }

    /** Refuses a field that has the name of one in a superclass. */
    public static MappingException hiding(Accessor field, LarchPersistentProperty hidden) {
        return new MappingException(declared(field.property()) + " hides " + declared(hidden) + ", so an object has two"
                + " values of that name. Remove one of the fields or rename it in Java. To give the inherited one"
                + " another initial value, set it in the constructor.");
    }

    private static String declared(LarchPersistentProperty property) {
        Field field = property.getField();
        return (field == null ? property.getOwner().getType() : field.getDeclaringClass()).getSimpleName() + "."
                + property.getName();
    }

    public List<Accessor> accessors() {
        return accessors;
    }

    /** Makes an instance from the values of its properties, in the order of {@link #accessors()}. */
    public Object create(@Nullable Object[] values) {
        Object bean = plain != null ? construct(plain) : instantiator.createInstance(entity, new Arguments(values));
        fields.fill(bean, values);
        for (Accessor accessor : populated) {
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

    private Object construct(Constructor<?> constructor) {
        try {
            return constructor.newInstance();
        } catch (ReflectiveOperationException e) {
            throw new MappingInstantiationException(entity, List.of(), e);
        }
    }

    private void checkCreator() {
        String name = entity.getType().getSimpleName();
        if (ClassUtils.isInnerClass(entity.getType())) {
            throw new MappingException(
                    name + " is an inner class, which needs an instance of the class around it." + " Make it static.");
        }
        InstanceCreatorMetadata<LarchPersistentProperty> creator = entity.getInstanceCreatorMetadata();
        if (creator == null) {
            throw new MappingException(name + " has several constructors, and none without parameters. Add one, or"
                    + " mark the one to use with @PersistenceCreator.");
        }
        for (Parameter<Object, LarchPersistentProperty> parameter : creator.getParameters()) {
            if (!parameter.hasName()) {
                throw new MappingException("The constructor of " + name + " has no parameter names. Compile with"
                        + " -parameters, or add a constructor without parameters.");
            }
            if (!indexes.containsKey(parameter.getName()) && !entity.isTransient(parameter.getRequiredName())) {
                throw new MappingException(name + "." + parameter.getName() + " is a constructor parameter but not a"
                        + " property. Name it after its field, or add a constructor without parameters.");
            }
        }
    }

    private final class Arguments implements ParameterValueProvider<LarchPersistentProperty> {
        private final @Nullable Object[] values;

        Arguments(@Nullable Object[] values) {
            this.values = values;
        }

        @Override
        @SuppressWarnings("unchecked")
        public <T> @Nullable T getParameterValue(Parameter<T, LarchPersistentProperty> parameter) {
            Integer index = indexes.get(parameter.getName());
            Object value = index == null ? null : values[index];
            return (T)
                    (value == null || value == LATER
                            ? ParameterValueProvider.getDefaultValue(parameter.getRawType())
                            : value);
        }
    }
}
