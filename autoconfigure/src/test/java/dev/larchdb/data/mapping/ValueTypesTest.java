package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.Entities;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.annotation.AccessType;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.ReadOnlyProperty;
import org.springframework.data.annotation.Transient;
import org.springframework.data.convert.PropertyValueConverter;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.ValueConversionContext;
import org.springframework.data.convert.ValueConverter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.data.mapping.MappingException;

class ValueTypesTest extends WithTemplate {
    enum Mood {
        CALM,
        LOUD {
            @Override
            public String toString() {
                return "!";
            }
        }
    }

    @Entity
    record Scalars(
            @Id Long id,
            boolean flag,
            byte tiny,
            short small,
            int number,
            long big,
            float single,
            double real,
            char letter,
            String text,
            Mood mood,
            BigDecimal price,
            BigInteger huge,
            UUID uuid,
            URI uri,
            Locale locale,
            Currency currency,
            Date date) {}

    @Test
    @SuppressWarnings("deprecation")
    void scalarsReadBackEqual() {
        Scalars low = template.save(new Scalars(
                null,
                false,
                Byte.MIN_VALUE,
                Short.MIN_VALUE,
                Integer.MIN_VALUE,
                Long.MIN_VALUE,
                -0.0f,
                Double.NaN,
                '\0',
                "",
                Mood.CALM,
                new BigDecimal("1.50"),
                BigInteger.TEN.pow(5000).negate(),
                new UUID(-1, 0),
                URI.create("mailto:a@b.c"),
                Locale.ROOT,
                Currency.getInstance("EUR"),
                Date.from(Instant.ofEpochMilli(-1))));
        Scalars high = template.save(new Scalars(
                null,
                true,
                Byte.MAX_VALUE,
                Short.MAX_VALUE,
                Integer.MAX_VALUE,
                Long.MAX_VALUE,
                0.1f,
                Double.MIN_VALUE,
                '\ud800',
                "é\0😀".repeat(9000),
                Mood.LOUD,
                new BigDecimal("1E+3"),
                BigInteger.TEN,
                UUID.randomUUID(),
                URI.create("a/../b%20c"),
                new Locale("en", "US", "no tag"),
                null,
                null));

        assertThat(template.findAll(Scalars.class)).containsExactly(low, high);
    }

    @Entity
    record Times(
            @Id Long id,
            Instant instant,
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            OffsetDateTime offset,
            OffsetTime offsetTime,
            ZonedDateTime zoned,
            Duration duration,
            Period period,
            Year year,
            YearMonth month,
            MonthDay birthday,
            ZoneId zone,
            ZoneOffset shift,
            DayOfWeek weekday) {}

    @Test
    void timesKeepTheirNanosecondsAndZones() {
        ZonedDateTime twice = ZonedDateTime.parse("2024-10-27T02:30:00.000000001+01:00[Europe/Berlin]");
        Times saved = template.save(new Times(
                null,
                Instant.MAX,
                LocalDate.MIN,
                LocalTime.MAX,
                LocalDateTime.MAX,
                twice.toOffsetDateTime(),
                OffsetTime.MIN,
                twice,
                Duration.ofNanos(-1),
                Period.of(1, -14, 40),
                Year.of(-5),
                YearMonth.of(12345, 2),
                MonthDay.of(2, 29),
                twice.getZone(),
                ZoneOffset.ofTotalSeconds(-1),
                DayOfWeek.SUNDAY));

        assertThat(reload(saved)).isEqualTo(saved);
    }

    record Point(int x, int y) {}

    record Box<T>(T content) {}

    static class Address {
        String city;
        Point position;
    }

    @Entity
    static class Nested {
        @Id
        Long id;

        byte[] bytes;
        int[][] grid;
        char[] letters;
        Address[] addresses;
        Address home;
        Box<Box<LocalDate>> boxed;
        List<String> names = new ArrayList<>(List.of("default"));
        Set<BigDecimal> prices;
        SortedSet<String> sorted;
        EnumSet<Mood> moods;
        EnumMap<Mood, List<Point>> paths;
        Map<Point, Map<String, Set<Integer>>> deep;
        Map<String, Object> json;
    }

    @Test
    void embeddedValuesAndCollectionsNest() {
        Nested nested = new Nested();
        nested.bytes = new byte[5000];
        nested.grid = new int[][] {{1, 2}, {}, null};
        nested.letters = new char[] {'a', 'a'};
        nested.home = new Address();
        nested.home.position = new Point(1, 2);
        nested.addresses = new Address[] {nested.home, null, new Address()};
        nested.boxed = new Box<>(new Box<>(LocalDate.EPOCH));
        nested.names = Arrays.asList("b", null, "a", "b");
        nested.prices =
                new LinkedHashSet<>(List.of(new BigDecimal("2"), new BigDecimal("1.0"), new BigDecimal("1.00")));
        nested.sorted = new TreeSet<>(Set.of("x", "y"));
        nested.moods = EnumSet.of(Mood.LOUD);
        nested.paths = new EnumMap<>(Map.of(Mood.LOUD, List.of(new Point(0, 0))));
        nested.deep = Map.of(new Point(3, 4), Map.of("", Set.of(), "a.b", Set.of(1)));
        nested.json = new LinkedHashMap<>(Map.of("n", 1, "l", List.of(2L, 0.5f, Map.of("$Integer", "7")), "$$", true));
        nested.json.put("nothing", null);

        Nested loaded = reload(template.save(nested));

        assertThat(loaded).usingRecursiveComparison().isEqualTo(nested);
        assertThat(loaded.prices).containsExactlyElementsOf(nested.prices);
        assertThat(loaded.json).isEqualTo(nested.json);
    }

    @Test
    void anEmptyCollectionIsDistinctFromNull() {
        Nested nested = new Nested();
        nested.names = null;
        nested.prices = Set.of();
        nested.deep = Map.of();
        nested.bytes = new byte[0];

        Nested loaded = reload(template.save(nested));

        assertThat(loaded.names).isNull();
        assertThat(loaded.json).isNull();
        assertThat(loaded.home).isNull();
        assertThat(loaded.prices).isEmpty();
        assertThat(loaded.deep).isEmpty();
        assertThat(loaded.bytes).isEmpty();
    }

    @Test
    void clearingAFieldOfAnEmbeddedValueIsStored() {
        Nested nested = new Nested();
        nested.home = new Address();
        nested.home.city = "Oslo";
        template.save(nested).home.city = null;

        assertThat(reload(template.save(nested)).home.city).isNull();
    }

    @Test
    void valuesThatWouldReadBackDifferentAreRefused() {
        Nested subclass = new Nested();
        subclass.home = new Address() {};
        Nested untyped = new Nested();
        untyped.json = Map.of("day", LocalDate.EPOCH);

        assertThatThrownBy(() -> template.save(subclass))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("Nested.home");
        assertThatThrownBy(() -> template.save(untyped)).hasMessageContainingAll("Nested.json", "LocalDate");
        assertThat(template.count(Nested.class)).isZero();
    }

    sealed interface Term {}

    record Literal(long value) implements Term {}

    record Sum(List<Term> terms) implements Term {}

    enum Constant implements Term {
        PI
    }

    @Entity
    record Formula(@Id Long id, Term term) {}

    @Test
    void sealedAndRecursiveTypesAreEmbedded() {
        Formula saved =
                template.save(new Formula(null, new Sum(List.of(Constant.PI, new Sum(List.of(new Literal(2)))))));
        assertThat(reload(saved)).isEqualTo(saved);

        Formula changed = template.save(new Formula(saved.id(), new Literal(1)));
        assertThat(reload(saved)).isEqualTo(changed);
    }

    @Test
    void aValueThatContainsItselfIsRefused() {
        Sum endless = new Sum(new ArrayList<>());
        endless.terms().add(endless);

        assertThatThrownBy(() -> template.save(new Formula(null, endless)))
                .hasMessageContainingAll("Formula.term", "200");
    }

    abstract static class Base {
        @Id
        private Long id;

        final List<String> tags = new ArrayList<>();
    }

    @Entity(name = "Note")
    static class Memo extends Base {
        @Attribute(name = "body")
        String text;

        @Transient
        String draft;

        transient String cache;

        @ReadOnlyProperty
        String computed;
    }

    @Test
    void inheritedAndFinalFieldsAreStoredAndTransientOnesAreNot() {
        Memo memo = new Memo();
        memo.tags.add("kept");
        memo.text = memo.draft = memo.cache = memo.computed = "x";

        Memo loaded = reload(template.save(memo));

        assertThat(loaded.tags).containsExactly("kept");
        assertThat(Arrays.asList(loaded.text, loaded.draft, loaded.cache, loaded.computed))
                .containsExactly("x", null, null, null);
        Map<String, Object> stored = database.read(snapshot -> Entities.of(snapshot)
                .load("Note", ((Base) memo).id)
                .orElseThrow()
                .values());
        assertThat(stored).containsEntry("body", "x");
    }

    @Entity
    record Draft(@Id Long id, String text, @Transient int cursor) {}

    @Test
    void aTransientComponentOfARecordGetsItsDefault() {
        Draft saved = template.save(new Draft(null, "a", 5));

        assertThat(reload(saved)).isEqualTo(new Draft(saved.id(), "a", 0));
    }

    @Entity
    public static class Guarded {
        @Id
        Long id;

        @AccessType(AccessType.Type.PROPERTY)
        private String name;

        @Transient
        boolean set;

        public String getName() {
            return name.strip();
        }

        public void setName(String name) {
            this.name = name;
            set = true;
        }
    }

    @Test
    void propertyAccessGoesThroughGettersAndSetters() {
        Guarded guarded = new Guarded();
        guarded.name = " a ";

        Guarded loaded = reload(template.save(guarded));

        assertThat(loaded.name).isEqualTo("a");
        assertThat(loaded.set).isTrue();
    }

    record Money(long cents) {}

    @WritingConverter
    static class MoneyToDecimal implements Converter<Money, BigDecimal> {
        @Override
        public BigDecimal convert(Money money) {
            return BigDecimal.valueOf(money.cents(), 2);
        }
    }

    @ReadingConverter
    static class DecimalToMoney implements Converter<BigDecimal, Money> {
        @Override
        public Money convert(BigDecimal amount) {
            return new Money(amount.movePointRight(2).longValueExact());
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
            Money price,
            List<Money> earlier,
            @ValueConverter(Hex.class) int colour) {}

    @Test
    void convertersDecideTheStoredForm() {
        LarchTemplate converting = unstarted(List.of(new MoneyToDecimal(), new DecimalToMoney()));

        Offer saved = converting.save(new Offer(null, new Money(150), List.of(new Money(99)), 255));

        assertThat(converting.findById(Offer.class, saved.id())).contains(saved);
        Map<String, Object> stored = database.read(snapshot ->
                Entities.of(snapshot).load("Offer", saved.id()).orElseThrow().values());
        assertThat(stored)
                .containsEntry("price", new BigDecimal("1.50"))
                .containsEntry("earlier", List.of(new BigDecimal("0.99")))
                .containsEntry("colour", "ff");
    }

    @Test
    void aConverterWithNoWayBackFailsAtStartUp() {
        assertThatThrownBy(unstarted(List.of(new MoneyToDecimal()), Offer.class)::afterPropertiesSet)
                .hasMessageContainingAll("Offer.price", "@ReadingConverter");
    }
}
