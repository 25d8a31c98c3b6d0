package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.schema.ValueType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of an expression. A statement computes with stored values, in which an entity is its id; a term converts
 * arguments to them, and results back.
 */
public interface Term {
    /** Returns the name for messages. */
    String name();

    /** Returns the type of the stored values, which for an entity is that of its id. */
    ValueType stored();

    /** Converts an argument that is not null, or throws an {@link IllegalArgumentException} that says why not. */
    Object toStored(Object argument);

    /** Converts a stored value that is not null. An entity stays its stored id, for the caller to load. */
    default Object toResult(Object stored) {
        return stored;
    }

    /** Returns a property of an entity or of an embedded value. */
    default @Nullable PropertyTerm property(String name) {
        return null;
    }

    /** Returns the one property that stands for an embedded value wherever that is read, if there is such. */
    default @Nullable PropertyTerm comparedPart() {
        return null;
    }

    /** Tells an embedded value that is no more than its parts, as in SQL: it is null if they all are, and sorts by them. */
    default boolean isOnlyParts() {
        return false;
    }

    default Collection<String> propertyNames() {
        return List.of();
    }

    /** Returns the term of the elements of a collection, or of the values of a map. */
    default @Nullable Term element() {
        return null;
    }

    /** Returns the term of a map's keys. */
    default @Nullable Term key() {
        return null;
    }

    /** Returns the stored form of an enum's constant, or of a converted {@code true} or {@code false}. */
    default @Nullable Object constant(String name) {
        return stored() instanceof ValueType.EnumOf names && names.constants().contains(name) ? name : null;
    }

    /** Returns the zone in which a stored instant has its date and its time of day. */
    default ZoneId zone() {
        return ZoneOffset.UTC;
    }
}
