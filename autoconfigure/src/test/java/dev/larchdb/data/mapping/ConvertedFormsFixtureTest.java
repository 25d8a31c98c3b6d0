package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.PropertyValueConverter;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.ValueConversionContext;
import org.springframework.data.convert.ValueConverter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.util.FileSystemUtils;

/** Opens a committed database of format 1 that holds converted values and sorted containers. */
class ConvertedFormsFixtureTest {
    private static final Path FIXTURE = Path.of("src/test/resources/format/1-converted");

    record Money(long cents) {}

    @WritingConverter
    static class ToCents implements Converter<Money, Long> {
        @Override
        public Long convert(Money money) {
            return money.cents();
        }
    }

    @ReadingConverter
    static class FromCents implements Converter<Long, Money> {
        @Override
        public Money convert(Long cents) {
            return new Money(cents);
        }
    }

    static class Hex implements PropertyValueConverter<Integer, String, ValueConversionContext<?>> {
        @Override
        public Integer read(String value, ValueConversionContext<?> context) {
            return Integer.valueOf(value, 16);
        }

        @Override
        public String write(Integer value, ValueConversionContext<?> context) {
            return Integer.toHexString(value);
        }
    }

    @Entity
    record Offer(
            @Id Long id,
            @Indexed Money price,
            Map<Money, List<Money>> discounts,
            @ValueConverter(Hex.class) Integer colour,
            SortedSet<String> tags,
            NavigableSet<DayOfWeek> days,
            SortedMap<Integer, String> sizes,
            EnumMap<DayOfWeek, Money> surcharges) {}

    private static final Offer OFFER = new Offer(
            1L,
            new Money(995),
            Map.of(new Money(5000), List.of(new Money(-1), new Money(250))),
            0xC0FFEE,
            new TreeSet<>(Set.of("b", "a", "C")),
            new TreeSet<>(Set.of(DayOfWeek.FRIDAY, DayOfWeek.MONDAY)),
            new TreeMap<>(Map.of(10, "large", 9, "small")),
            new EnumMap<>(Map.of(DayOfWeek.SUNDAY, new Money(100), DayOfWeek.TUESDAY, new Money(0))));

    @Test
    void everythingReadsAsItWasWrittenAndWouldBeWrittenTheSame(@TempDir Path directory) throws IOException {
        FileSystemUtils.copyRecursively(FIXTURE, directory);
        try (LarchDatabase database = LarchDatabase.open(directory)) {
            long stored = database.history().latest();
            LarchTemplate template = start(database);

            Offer offer = template.findById(Offer.class, 1L).orElseThrow();
            assertThat(offer).isEqualTo(OFFER);
            assertThat(offer.tags()).containsExactly("C", "a", "b");
            assertThat(offer.days()).containsExactly(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);
            assertThat(offer.sizes().keySet()).containsExactly(9, 10);

            template.save(OFFER);
            assertThat(database.history().latest())
                    .as("starting and saving again change nothing")
                    .isEqualTo(stored);
            assertThat(database.verify()).isEmpty();
        }
    }

    private static LarchTemplate start(LarchDatabase database) {
        LarchMappingContext context =
                new LarchMappingContext(new LarchCustomConversions(List.of(new ToCents(), new FromCents())));
        context.setInitialEntitySet(Set.of(Offer.class));
        LarchTemplate template = new LarchTemplate(database, context);
        template.afterPropertiesSet();
        return template;
    }
}
