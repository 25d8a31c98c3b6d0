package dev.larchdb.data.mapping.internal.description;

import java.util.List;

/**
 * An index that a class or a property asks for.
 *
 * @param paths its columns, as paths of Java properties from the class that declares it
 */
public record IndexDescription(List<String> paths, boolean unique, boolean ignoreCase) {}
