package dev.larchdb.data.differential;

import java.util.Map;

/**
 * A statement with its arguments.
 *
 * @param arguments by the names or numbers of their parameters
 * @param ordered whether the statement decides the place of every row
 */
record Question(String text, Map<String, Object> arguments, boolean ordered) {
    /** An argument that is an entity, which each database loads for itself. */
    record Key(Class<?> type, long id) {}

    Question(String text) {
        this(text, Map.of(), false);
    }

    boolean modifies() {
        return text.matches("(update|delete|insert) .*");
    }

    @Override
    public String toString() {
        return arguments.isEmpty() ? text : text + " with " + arguments;
    }
}
