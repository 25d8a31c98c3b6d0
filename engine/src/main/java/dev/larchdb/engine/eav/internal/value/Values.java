package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The order of stored values. It is the order of index entries, which is why an index never changes a result. */
public final class Values {
    private static final List<Class<?>> KINDS = List.of(
            Boolean.class, Number.class, Instant.class, String.class, byte[].class, UUID.class, Collection.class);

    private Values() {}

    /** Tells whether "less" has a meaning for a type. Embedded values and collections are only equal or not. */
    public static boolean isOrdered(ValueType type) {
        return type instanceof ValueType.Scalar || type instanceof ValueType.EnumOf;
    }

    /** Tells whether nobody can change the values of a type, so that they may be shared. */
    public static boolean isImmutable(ValueType type) {
        return isOrdered(type) && type != ValueType.Scalar.BYTES && type != ValueType.Scalar.ANY;
    }

    public static boolean isText(ValueType type) {
        return type == ValueType.Scalar.STRING || type == ValueType.Scalar.ANY || type instanceof ValueType.EnumOf;
    }

    public static @Nullable Object folded(@Nullable Object value) {
        return value instanceof String text ? CaseFolding.fold(text) : value;
    }

    /** Compares values of any types. Null is the least, and values of different kinds sort by their kinds. */
    @SuppressWarnings("ReferenceEquality") // A shortcut.
    public static int compare(@Nullable Object one, @Nullable Object other) {
        if (one == other) {
            return 0;
        } else if (one == null || other == null) {
            return one != null ? 1 : -1;
        } else if (one instanceof String a && other instanceof String b) {
            return compareText(a, b);
        } else if (one instanceof Long a && other instanceof Long b) {
            return Long.compare(a, b);
        } else if (one instanceof Integer a && other instanceof Integer b) {
            return Integer.compare(a, b);
        }
        return compareAny(one, other);
    }

    /** Compares rows by their first values. */
    public static int compareRows(@Nullable Object[] one, @Nullable Object[] other, int width) {
        for (int i = 0; i < width; i++) {
            int order = compare(one[i], other[i]);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static int compareAny(Object one, Object other) {
        if (one instanceof Number a && other instanceof Number b) {
            return Numbers.compare(a, b);
        } else if (one instanceof Collection<?> a && other instanceof Collection<?> b) {
            boolean unordered = a instanceof Set || b instanceof Set;
            return unordered ? compareAll(sorted(a), sorted(b)) : compareAll(a, b);
        } else if (one instanceof Map<?, ?> a && other instanceof Map<?, ?> b) {
            return compareAll(entries(a), entries(b));
        } else if (one.getClass() != other.getClass()) {
            return Integer.compare(kind(one), kind(other));
        }
        return compareAlike(one, other);
    }

    /** Tells whether two values are of one kind, so that their order says something about them. */
    public static boolean areAlike(Object one, Object other) {
        return one.getClass() == other.getClass()
                || (one instanceof Map ? other instanceof Map : kind(one) == kind(other) && kind(one) < KINDS.size());
    }

    /** Returns a hash that is the same for all values that {@link #compare} finds equal. */
    public static int hash(@Nullable Object value) {
        if (value instanceof String text) {
            return text.hashCode();
        }
        return value instanceof Number number ? Numbers.hash(number) : hashAny(value);
    }

    /** Returns a hash that is the same for all rows that {@link #compareRows} finds equal. */
    public static int hashRow(@Nullable Object[] row, int width) {
        int hash = 0;
        for (int i = 0; i < width; i++) {
            hash = hash * 0x01000193 + hash(row[i]);
        }
        return hash;
    }

    private static int hashAny(@Nullable Object value) {
        if (value instanceof Collection<?> all) {
            return all.stream()
                    .mapToInt(each -> Long.hashCode(hash(each) * 0x9E3779B97F4A7C15L))
                    .sum();
        } else if (value instanceof Map<?, ?> map) {
            return hash(entries(map));
        } else if (value instanceof byte[] bytes) {
            return Arrays.hashCode(bytes);
        } else if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
            return Instant.from((TemporalAccessor) value).hashCode();
        } else if (value instanceof OffsetTime time) {
            return time.withOffsetSameInstant(ZoneOffset.UTC).hashCode();
        }
        return value == null ? 0 : value.hashCode();
    }

    /** Returns the place of a value's kind among the kinds that one attribute of type "any" can hold. */
    public static int kind(Object value) {
        int kind = 0;
        while (kind < KINDS.size() && !KINDS.get(kind).isInstance(value)) {
            kind++;
        }
        return kind;
    }

    @SuppressWarnings("unchecked")
    private static int compareAlike(Object one, Object other) {
        if (one instanceof byte[] a) {
            return Arrays.compareUnsigned(a, (byte[]) other);
        } else if (one instanceof UUID a && other instanceof UUID b) {
            int high = Long.compareUnsigned(a.getMostSignificantBits(), b.getMostSignificantBits());
            return high != 0 ? high : Long.compareUnsigned(a.getLeastSignificantBits(), b.getLeastSignificantBits());
        } else if (one instanceof OffsetDateTime a && other instanceof OffsetDateTime b) {
            return a.toInstant().compareTo(b.toInstant());
        } else if (one instanceof ZonedDateTime a && other instanceof ZonedDateTime b) {
            return a.toInstant().compareTo(b.toInstant());
        } else if (one instanceof OffsetTime a && other instanceof OffsetTime b) {
            return a.isBefore(b) ? -1 : a.isAfter(b) ? 1 : 0;
        }
        return ((Comparable<Object>) one).compareTo(other);
    }

    /** Compares by code point, where {@link String#compareTo} would put surrogate pairs before U+E000. */
    private static int compareText(String a, String b) {
        int byChars = a.compareTo(b);
        return byChars == 0 || (isShortWithoutPairs(a) && isShortWithoutPairs(b)) ? byChars : compareCodePoints(a, b);
    }

    /** Counting code points costs nothing for Latin-1, and else a pass over all the text. */
    private static boolean isShortWithoutPairs(String text) {
        return text.length() <= 128 && text.codePointCount(0, text.length()) == text.length();
    }

    private static int compareCodePoints(String a, String b) {
        int shared = Math.min(a.length(), b.length());
        for (int i = 0; i < shared; i++) {
            if (a.charAt(i) != b.charAt(i)) {
                int before = i > 0 ? Integer.compare(a.codePointAt(i - 1), b.codePointAt(i - 1)) : 0;
                return before != 0 ? before : Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return Integer.compare(a.length(), b.length());
    }

    private static int compareAll(Collection<?> one, Collection<?> other) {
        Iterator<?> a = one.iterator();
        Iterator<?> b = other.iterator();
        while (a.hasNext() && b.hasNext()) {
            int order = compare(a.next(), b.next());
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(one.size(), other.size());
    }

    private static List<?> sorted(Collection<?> values) {
        List<?> sorted = new ArrayList<>(values);
        sorted.sort(Values::compare);
        return sorted;
    }

    private static List<?> entries(Map<?, ?> map) {
        return sorted(map.entrySet().stream()
                .filter(entry -> entry.getValue() != null)
                .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
                .toList());
    }
}
