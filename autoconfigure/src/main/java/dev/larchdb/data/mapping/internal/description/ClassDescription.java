package dev.larchdb.data.mapping.internal.description;

import java.util.List;

/**
 * What a class itself declares, apart from its superclasses and its properties.
 *
 * @param storedName its name in the schema, if it is an entity
 * @param alias its name among the classes of a sealed type
 */
public record ClassDescription(boolean entity, String storedName, String alias, List<IndexDescription> indexes) {}
