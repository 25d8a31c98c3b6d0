package dev.larchdb.engine.jpql.internal.vocabulary;

/**
 * A property. A link or an inverse has its target's term, and a collection of values the term of the whole.
 *
 * @param storedName its key in the stored form of an embedded value
 * @param step how its entity's {@link PathResolver} spells it in a path
 * @param many whether this is a link or an inverse to many entities
 */
public record PropertyTerm(String name, String storedName, String step, Term term, boolean many) {
    /** Creates a property that has one name for all purposes. */
    PropertyTerm(String name, Term term, boolean many) {
        this(name, name, name, term, many);
    }
}
