package dev.larchdb.engine.jpql.internal.block;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One item of a select clause, as its caller is to make it of a row's values. */
public sealed interface ResultItem {
    /** Returns the name that {@code as} gave it. */
    @Nullable
    String alias();

    /** Returns the values of a row, in their order, whatever objects they are for. */
    static List<Single> columns(List<ResultItem> items) {
        return items.stream()
                .flatMap(item -> item instanceof Constructed object
                        ? columns(object.items()).stream()
                        : Stream.of((Single) item))
                .toList();
    }

    /**
     * One value of the row.
     *
     * @param text how it was written, for a heading
     */
    record Single(int column, Term term, @Nullable String alias, String text) implements ResultItem {}

    /** An object to construct: by {@code new}, or the {@code java.util.Map.Entry} of {@code entry(m)}. */
    record Constructed(
            String className,
            List<ResultItem> items,
            @Nullable String alias,
            Excerpt at) implements ResultItem {}
}
