package dev.larchdb.jpa.internal.column;

import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The name of a column, spelt as Spring Boot's naming strategy would: in lower case, with words set off by underscores. */
public record ColumnName(String name) {
    private static final Pattern WORD = Pattern.compile("(?<=[a-z0-9])(?=[A-Z][a-z0-9])");
    private static final Pattern QUOTES = Pattern.compile("[`\"\\[\\]]");

    public static ColumnName of(String written) {
        String bare = QUOTES.matcher(written.strip()).replaceAll("");
        return new ColumnName(WORD.matcher(bare).replaceAll("_").toLowerCase(Locale.ROOT));
    }

    /** Returns the name that is stated, or else the default. */
    public static ColumnName of(String stated, String otherwise) {
        return of(stated.isEmpty() ? otherwise : stated);
    }

    /** Finds what has this column: by this very name, or else by one that is the same under another naming strategy. */
    public <T> @Nullable T among(Collection<? extends T> candidates, Function<T, ColumnName> names) {
        T similar = null;
        for (T candidate : candidates) {
            ColumnName other = names.apply(candidate);
            if (equals(other)) {
                return candidate;
            } else if (similar == null && resembles(other)) {
                similar = candidate;
            }
        }
        return similar;
    }

    public boolean resembles(ColumnName other) {
        return name.replace("_", "").equals(other.name.replace("_", ""));
    }

    @Override
    public String toString() {
        return name;
    }
}
