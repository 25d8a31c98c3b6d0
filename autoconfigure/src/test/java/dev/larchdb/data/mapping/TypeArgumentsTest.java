package dev.larchdb.data.mapping;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.data.domain.Sort;

/** A type argument counts wherever it is given. */
class TypeArgumentsTest extends WithTemplate {
    sealed interface Result<X> {}

    record Ok<X>(X value) implements Result<X> {}

    record Failed<X>(String why) implements Result<X> {}

    record Retried<X>(List<Result<X>> attempts) implements Result<X> {}

    sealed interface Partial<P> extends Result<P> {}

    record Some<S>(Map<String, S> parts) implements Partial<S> {}

    record Many<E>(E first) implements Result<List<E>> {}

    sealed interface Range<N extends Comparable<? super N>> {}

    record From<N extends Comparable<? super N>>(N start) implements Range<N> {}

    record Everything(
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            OffsetTime offsetTime,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            Duration duration,
            YearMonth month,
            DayOfWeek weekday,
            byte tiny,
            int number,
            float single,
            BigInteger huge,
            BigDecimal price,
            Map<LocalDate, Set<Integer>> map,
            Everything next) {}

    private static Everything everything(Everything next) {
        ZonedDateTime twice = ZonedDateTime.parse("2024-10-27T02:30:00.000000001+01:00[Europe/Berlin]");
        return new Everything(
                LocalDate.MIN,
                LocalTime.MAX,
                LocalDateTime.MAX,
                OffsetTime.MIN,
                OffsetDateTime.MAX,
                twice,
                Duration.ofSeconds(Long.MIN_VALUE, 1),
                YearMonth.of(2020, 2),
                DayOfWeek.MONDAY,
                Byte.MIN_VALUE,
                7,
                0.1f,
                BigInteger.TEN.pow(40),
                new BigDecimal("1.50"),
                Map.of(LocalDate.EPOCH, Set.of(1)),
                next);
    }

    record Step(LocalDate day, Result<Step> next) {}

    @Entity
    record Run(
            @Id Long id,
            Result<LocalDate> day,
            Result<Everything> everything,
            Result<List<LocalDate>> days,
            Result<List<Duration>> durations,
            Result<Result<DayOfWeek>> nested,
            Range<LocalDate> range,
            Step step,
            Result<Runnable> task) {}

    @Test
    void aSealedTypeHandsItsArgumentsToItsClasses() {
        LocalDate day = LocalDate.EPOCH;
        Run saved = template.save(new Run(
                null,
                new Retried<>(List.of(new Ok<>(day), new Retried<>(List.of(new Some<>(Map.of("a", day)))))),
                new Ok<>(everything(everything(null))),
                new Many<>(day),
                new Ok<>(List.of(Duration.ofNanos(-1))),
                new Ok<>(new Ok<>(DayOfWeek.FRIDAY)),
                new From<>(day),
                new Step(day, new Ok<>(new Step(day, new Ok<>(new Step(day, null))))),
                new Failed<>("never stored")));

        assertThat(reload(saved)).isEqualTo(saved);
    }

    @Entity
    abstract static class Setting<V> {
        @Id
        Long id;

        V value;
        List<V> earlier;
    }

    @Entity
    static class DateSetting extends Setting<LocalDate> {}

    abstract static class ListSetting<E> extends Setting<List<E>> {}

    @Entity
    static class FullSetting extends ListSetting<Everything> {}

    private <V, S extends Setting<V>> S save(S setting, V value) {
        setting.value = value;
        setting.earlier = List.of(value);
        return template.save(setting);
    }

    @Test
    void aParentEntityStoresTheArgumentOfEachSubclass() {
        DateSetting date = save(new DateSetting(), LocalDate.EPOCH);
        FullSetting full = save(new FullSetting(), List.of(everything(everything(null))));

        assertThat(template.findAll(Setting.class))
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(date, full);
    }

    interface Valued {
        Object getValue();
    }

    @Test
    void suchAPropertyIsQueriedAsItsArgument() {
        LocalDate far = LocalDate.of(10_000, 1, 1);
        LocalDate near = LocalDate.of(2000, 1, 1);
        List.of(far, LocalDate.EPOCH, near).forEach(day -> save(new DateSetting(), day));

        assertThat(template.query(DateSetting.class)
                        .where(where("value").greaterThan(LocalDate.EPOCH))
                        .orderBy(Sort.by("value"))
                        .list())
                .extracting(setting -> setting.value)
                .containsExactly(near, far);
        assertThat(template.query(DateSetting.class).max("value", LocalDate.class))
                .contains(far);
        assertThat(template.query(Setting.class).as(Valued.class).list())
                .extracting(Valued::getValue)
                .containsExactly(far, LocalDate.EPOCH, near);
    }

    record Stay(LocalDate from, LocalDate to) {}

    @WritingConverter
    static class StayToDays implements Converter<Stay, List<LocalDate>> {
        @Override
        public List<LocalDate> convert(Stay stay) {
            return List.of(stay.from(), stay.to());
        }
    }

    @ReadingConverter
    static class DaysToStay implements Converter<List<LocalDate>, Stay> {
        @Override
        public Stay convert(List<LocalDate> days) {
            return new Stay(days.get(0), days.get(1));
        }
    }

    @SuppressWarnings("serial")
    static class Diary<T> extends HashMap<LocalDate, T> {}

    @SuppressWarnings("ArrayRecordComponent")
    record Pair<A, B>(A first, B[] rest) {}

    @Entity
    record Booking(
            @Id Long id,
            Stay stay,
            Diary<Duration> diary,
            Pair<List<LocalDate>, Duration> days,
            Pair<List<LocalTime>, Duration> times,
            List<? extends LocalDate> bounded) {}

    @Test
    void convertersContainersAndEmbeddedValuesKeepTheirArguments() {
        LarchTemplate converting = unstarted(List.of(new StayToDays(), new DaysToStay()));
        Diary<Duration> diary = new Diary<>();
        diary.put(LocalDate.EPOCH, Duration.ZERO);

        Booking saved = converting.save(new Booking(
                null,
                new Stay(LocalDate.EPOCH, LocalDate.MAX),
                diary,
                new Pair<>(List.of(LocalDate.EPOCH), new Duration[] {Duration.ZERO}),
                new Pair<>(List.of(LocalTime.NOON), null),
                List.of(LocalDate.EPOCH)));

        assertThat(converting.findById(Booking.class, saved.id()).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(saved);
    }
}
