package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.PropertyNames;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import java.util.Collection;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An entity class, whose properties have their Java names. */
public record ClassTerm(EntityModel<?> model, ClassVocabulary vocabulary) implements EntityTerm {
    public EntitySessions sessions() {
        return vocabulary.sessions();
    }

    @Override
    public String name() {
        return model.type().getSimpleName();
    }

    @Override
    public @Nullable PathResolver resolver(Catalog catalog) {
        return sessions().resolver(model, catalog);
    }

    @Override
    public PropertyTerm id() {
        return MappedTerm.property(model.id.property(), vocabulary);
    }

    @Override
    public ValueType stored() {
        return model.id.property().mapper().storedType();
    }

    @Override
    public @Nullable PropertyTerm version() {
        return model.version == null ? null : MappedTerm.property(model.version.property(), vocabulary);
    }

    @Override
    public EntityTerm root() {
        return new ClassTerm(model.root, vocabulary);
    }

    @Override
    public boolean isA(EntityTerm other) {
        return other instanceof ClassTerm that && model.isA(that.model);
    }

    @Override
    public Object toStored(Object argument) {
        Class<?> type = argument instanceof Ref<?> ref ? ref.type() : argument.getClass();
        if (!model.root.type().isAssignableFrom(type)) {
            if (argument instanceof Ref<?> || vocabulary.isEntity(type)) {
                throw new IllegalArgumentException("a " + type.getSimpleName() + " is no " + name());
            }
            return MappedTerm.of(model.id.property().mapper(), vocabulary).toStored(argument);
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
                    new ClassTerm(link.target(), vocabulary),
                    link.many);
        }
        for (LargeProperty large : model.largeObjects) {
            if (large.accessor().name().equals(name)) {
                throw new IllegalArgumentException(
                        large.accessor().where() + " is a large object, which a query cannot look into.");
            }
        }
        ValueProperty value = model.value(name);
        TableMappings tables = vocabulary.tables();
        ValueMapper whole = value == null || tables == null ? null : tables.embedded(model, name);
        if (value != null && whole != null) {
            return MappedTerm.property(value, MappedTerm.of(whole, vocabulary));
        }
        return value == null ? null : MappedTerm.property(value, vocabulary);
    }

    @Override
    public Collection<String> propertyNames() {
        return Stream.concat(
                        model.shape.accessors().stream().map(accessor -> accessor.name()),
                        model.aliases.keySet().stream().filter(path -> !path.contains(".")))
                .toList();
    }

    @Override
    public @Nullable Detour detour(String path) {
        String real = model.aliases.get(path);
        TableMappings tables = vocabulary.tables();
        if (real == null || tables == null) {
            return null;
        }
        ValueMapper own = tables.basic(model, path);
        return new Detour(real, own == null ? null : MappedTerm.of(own, vocabulary));
    }

    @Override
    public @Nullable Places places(String link) {
        TableMappings tables = vocabulary.tables();
        return tables == null ? null : tables.places(model, link);
    }

    @Override
    public UnaryOperator<@Nullable Object> assigning(String path) {
        TableMappings tables = vocabulary.tables();
        return tables == null ? EntityTerm.super.assigning(path) : tables.assigning(model, path);
    }
}
