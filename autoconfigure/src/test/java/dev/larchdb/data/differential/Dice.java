package dev.larchdb.data.differential;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random choices, and random values from ranges so narrow that they often meet. */
final class Dice {
    private static final List<String> TEXTS =
            List.of("a", "A", "ab", "Ab", "abc", "b", "b a", " a ", "ba", "a%", "a_c", "", "it's", "é");

    private final Random random;

    Dice(long seed) {
        this.random = new Random(seed);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int times) {
        return below(times) == 0;
    }

    <T> T among(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    String of(String... choices) {
        return among(List.of(choices));
    }

    /** Returns the value, or now and then null. */
    <T> T orNull(T value) {
        return oneIn(6) ? null : value;
    }

    /** Returns the text once in so many times, and else nothing. */
    String maybe(int times, String text) {
        return oneIn(times) ? text : "";
    }

    <T> List<T> some(int least, int most, Supplier<T> each) {
        return Stream.generate(each).limit(least + below(most - least + 1)).collect(Collectors.toList());
    }

    String text() {
        return among(TEXTS);
    }

    int whole() {
        return below(8) - 2;
    }

    /** Returns quarters, which every kind of number holds exactly, so that no result depends on the order of a sum. */
    BigDecimal fraction() {
        return BigDecimal.valueOf(25L * (below(16) - 4), 2);
    }

    Store.Genre genre() {
        return among(List.of(Store.Genre.values()));
    }

    LocalDate date() {
        return LocalDate.of(2023, 12, 3).plusDays(29L * below(7));
    }

    LocalTime time() {
        return LocalTime.of(11 * below(3), 30 * below(2), 15 * below(2));
    }

    LocalDateTime dateTime() {
        return date().atTime(time());
    }

    Instant instant() {
        return dateTime().toInstant(ZoneOffset.UTC);
    }
}
