package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.schema.ValueType;

/**
 * The term of {@code type(x)}. Its stored value is the number of an entity type, which no rename changes, and its
 * result that type's {@link EntityTerm}.
 */
public record SubtypeTerm(Vocabulary vocabulary, Catalog catalog) implements Term {
    @Override
    public String name() {
        return "entity type";
    }

    @Override
    public ValueType stored() {
        return ValueType.Scalar.INT;
    }

    @Override
    public Object toStored(Object argument) {
        EntityTerm entity = argument instanceof EntityTerm given ? given : vocabulary.entityFor(argument);
        if (entity == null) {
            throw new IllegalArgumentException(argument + " is no entity type");
        }
        return numberOf(entity);
    }

    @Override
    public Object toResult(Object stored) {
        return vocabulary.entityNames().stream()
                .map(vocabulary::entity)
                .filter(entity -> entity != null && stored.equals(numberOf(entity)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("An entity is of a stored type that has no class."));
    }

    private Integer numberOf(EntityTerm entity) {
        PathResolver stored = entity.resolver(catalog);
        return stored == null ? -1 : stored.type().number();
    }
}
