package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of a stored schema, for statements that come without classes. */
public record StoredVocabulary(Catalog catalog) implements Vocabulary {
    @Override
    public @Nullable EntityTerm entity(String name) {
        StoredType type = catalog.find(name);
        return type == null ? null : new Type(type);
    }

    @Override
    public Collection<String> entityNames() {
        return catalog.entities().stream().map(StoredType::name).toList();
    }

    private record Type(StoredType type) implements EntityTerm {
        @Override
        public String name() {
            return type.name();
        }

        @Override
        public PathResolver resolver(Catalog catalog) {
            return new StoredNames(catalog.entity(type.name()));
        }

        @Override
        public EntityTerm root() {
            return new Type(type.root());
        }

        @Override
        public PropertyTerm id() {
            return new PropertyTerm(type.idName(), new PlainTerm(type.idType()), false);
        }

        @Override
        public @Nullable PropertyTerm version() {
            StoredAttribute version = type.version();
            return version == null ? null : property(version.name());
        }

        @Override
        public boolean isA(EntityTerm other) {
            return other instanceof Type that && type.isA(that.type);
        }

        @Override
        public Object toStored(Object argument) {
            return id().term().toStored(argument);
        }

        @Override
        public @Nullable PropertyTerm property(String name) {
            if (name.equals(type.idName())) {
                return id();
            }
            LinkEnd end = LinkEnd.find(type, name);
            if (end != null) {
                return new PropertyTerm(name, new Type(end.far()), end.many());
            }
            StoredAttribute attribute = type.find(name);
            if (attribute != null && !(attribute.type() instanceof ValueType)) {
                throw new IllegalArgumentException(attribute + " is a large object, which a query cannot look into.");
            }
            return attribute == null
                    ? null
                    : new PropertyTerm(name, new PlainTerm((ValueType) attribute.type()), false);
        }

        @Override
        public Collection<String> propertyNames() {
            Set<String> names = new LinkedHashSet<>(List.of(type.idName()));
            type.attributes().stream()
                    .filter(attribute -> !(attribute.type() instanceof LargeObject))
                    .forEach(attribute -> names.add(attribute.name()));
            type.incoming().stream()
                    .map(link -> link.definition().inverse())
                    .filter(Objects::nonNull)
                    .forEach(names::add);
            return names;
        }
    }
}
