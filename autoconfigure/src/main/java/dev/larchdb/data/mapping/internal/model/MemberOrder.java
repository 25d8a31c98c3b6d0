package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.engine.eav.internal.value.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * The order of a collection's members, as in {@code "year desc nulls first, title"}. It compares stored values, with nulls
 * lowest, as a query does. Members that tie keep their order.
 *
 * @param <K> what leads from a member to one of its stored values
 */
public final class MemberOrder<K> {
    private static final Pattern TERM = Pattern.compile("(?i)(.*?)\\s*\\b(asc|desc)?\\s*(?:nulls\\s+(first|last))?");

    private record Term<K>(K key, boolean descending, boolean nullsFirst) {
        int compare(@Nullable Object one, @Nullable Object other) {
            if (one == null || other == null) {
                return one == other ? 0 : (one == null) == nullsFirst ? -1 : 1;
            }
            return descending ? Values.compare(other, one) : Values.compare(one, other);
        }
    }

    private record Ranked<T>(T member, List<@Nullable Object> values) {}

    private final List<Term<K>> terms;

    private MemberOrder(List<Term<K>> terms) {
        this.terms = terms;
    }

    /** The function gives the keys that a name stands for, and none if members cannot be sorted by it. */
    public static <K> MemberOrder<K> parse(String text, String where, Function<String, List<K>> keys) {
        List<Term<K>> terms = new ArrayList<>();
        for (String each : text.split(",", -1)) {
            Matcher parts = TERM.matcher(each.strip());
            List<K> named = parts.matches() ? keys.apply(parts.group(1)) : List.of();
            if (named.isEmpty()) {
                throw new MappingException(where + " is ordered by \"" + each.strip() + "\", which is no attribute of"
                        + " its members that holds one simple value. Name one, with asc or desc after it if you like.");
            }
            boolean descending = "desc".equalsIgnoreCase(parts.group(2));
            boolean nullsFirst = parts.group(3) == null ? !descending : "first".equalsIgnoreCase(parts.group(3));
            named.forEach(key -> terms.add(new Term<>(key, descending, nullsFirst)));
        }
        return new MemberOrder<>(terms);
    }

    /** Sorts a list, and asks once for each value of each member. */
    public <T> void sort(List<T> members, BiFunction<K, T, @Nullable Object> valueOf) {
        List<Ranked<T>> ranked = new ArrayList<>(members.size());
        for (T member : members) {
            List<@Nullable Object> values = new ArrayList<>(terms.size());
            terms.forEach(term -> values.add(valueOf.apply(term.key(), member)));
            ranked.add(new Ranked<>(member, values));
        }
        ranked.sort((one, other) -> compare(one.values()::get, other.values()::get));
        members.clear();
        ranked.forEach(each -> members.add(each.member()));
    }

    /** Returns the order as a comparator, for members whose values are at hand. */
    public <T> Comparator<T> comparator(BiFunction<K, T, @Nullable Object> valueOf) {
        return (one, other) -> compare(
                i -> valueOf.apply(terms.get(i).key(), one),
                i -> valueOf.apply(terms.get(i).key(), other));
    }

    private int compare(IntFunction<@Nullable Object> one, IntFunction<@Nullable Object> other) {
        int order = 0;
        for (int i = 0; order == 0 && i < terms.size(); i++) {
            order = terms.get(i).compare(one.apply(i), other.apply(i));
        }
        return order;
    }
}
