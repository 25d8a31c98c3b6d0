package dev.larchdb.engine.jpql.internal.vocabulary;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The entities and constants that statements can name. An implementation is used by many threads. */
public interface Vocabulary {
    @Nullable
    EntityTerm entity(String name);

    /** Returns one name of each entity type. */
    Collection<String> entityNames();

    /** Returns the constant that has a qualified name, such as {@code shop.Status.OPEN}. */
    default @Nullable Object constant(String qualifiedName) {
        return null;
    }

    /** Returns the term for a constant, or for an argument whose type nothing in its statement tells. */
    default Term termOf(Object value) {
        return PlainTerm.of(value);
    }

    /**
     * Tells whether statements mean what they do to a JPA provider. An update then treats a version as any other value,
     * unless it says {@code versioned}, and a path finds the attributes of subtypes too.
     */
    default boolean servesJpa() {
        return false;
    }

    /** Returns the entity type that an argument stands for where it is compared with {@code type(x)}. */
    default @Nullable EntityTerm entityFor(Object argument) {
        return argument instanceof String name ? entity(name) : null;
    }
}
