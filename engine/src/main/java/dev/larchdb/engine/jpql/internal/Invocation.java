package dev.larchdb.engine.jpql.internal;

import dev.larchdb.engine.jpql.internal.execute.Range;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one execution of a statement is given.
 *
 * @param arguments gives the argument for a parameter's name, which for a positional one is its number
 * @param range the rows that are wanted of a select, within the statement's own limit
 * @param watchdog is called now and then while rows are sought, and stops the execution by throwing
 */
public record Invocation(Function<String, @Nullable Object> arguments, Range range, Runnable watchdog) {
    public Invocation(Function<String, @Nullable Object> arguments) {
        this(arguments, Range.ALL, () -> {});
    }

    public Invocation within(long skip, long limit) {
        return new Invocation(arguments, new Range(skip, limit), watchdog);
    }
}
