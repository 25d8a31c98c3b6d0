package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.PropertyNames;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** An entity class, whose properties have their Java names. */
public record ClassTerm(EntityModel<?> model, EntitySessions sessions) implements EntityTerm {
    @Override
    public String name() {
        return model.type().getSimpleName();
    }

    @Override
    public @Nullable PathResolver resolver(Catalog catalog) {
        return sessions.resolver(model, catalog);
    }

    @Override
    public PropertyTerm id() {
        return MappedTerm.property(model.id.property());
    }

    @Override
    public ValueType stored() {
        return model.id.property().mapper().storedType();
    }

    @Override
    public @Nullable PropertyTerm version() {
        return model.version == null ? null : MappedTerm.property(model.version.property());
    }

    @Override
    public EntityTerm root() {
        return new ClassTerm(model.root, sessions);
    }

    @Override
    public boolean isA(EntityTerm other) {
        return other instanceof ClassTerm that && model.isA(that.model);
    }

    @Override
    public Object toStored(Object argument) {
        Class<?> type = argument instanceof Ref<?> ref ? ref.type() : argument.getClass();
        if (!model.root.type().isAssignableFrom(type)) {
            if (argument instanceof Ref<?> || sessions.schema().reader().isEntity(type)) {
                throw new IllegalArgumentException("a " + type.getSimpleName() + " is no " + name());
            }
            return MappedTerm.of(model.id.property().mapper()).toStored(argument);
        }
        Object id = argument instanceof Ref<?> ref ? ref.id() : model.root.idOf(argument);
        if (id == null) {
            throw new IllegalArgumentException("this " + type.getSimpleName() + " has no id. Save it first.");
        }
        return model.storedId(id);
    }

    @Override
    public @Nullable PropertyTerm property(String name) {
        LinkProperty link = model.link(name);
        if (link != null) {
            return new PropertyTerm(
                    name,
                    link.accessor.storedName(),
                    PropertyNames.step(link.accessor),
                    new ClassTerm(link.target(), sessions),
                    link.many);
        }
        for (LargeProperty large : model.largeObjects) {
            if (large.accessor().name().equals(name)) {
                throw new IllegalArgumentException(
                        large.accessor().where() + " is a large object, which a query cannot look into.");
            }
        }
        ValueProperty value = model.value(name);
        return value == null ? null : MappedTerm.property(value);
    }

    @Override
    public Collection<String> propertyNames() {
        return model.shape.accessors().stream().map(accessor -> accessor.name()).toList();
    }
}
