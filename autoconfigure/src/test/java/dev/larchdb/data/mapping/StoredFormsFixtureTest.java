package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Currency;
import java.util.Date;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.TypeAlias;
import org.springframework.data.annotation.Version;
import org.springframework.util.FileSystemUtils;

/** Opens a committed database of format 1 that holds every stored form that the mapping chooses. */
class StoredFormsFixtureTest {
    private static final Path FIXTURE = Path.of("src/test/resources/format/1");

    sealed interface Term {}

    @TypeAlias("number")
    record Literal(long value) implements Term {}

    record Sum(List<Term> terms) implements Term {}

    enum Constant implements Term {
        PI
    }

    record Slot(String room, LocalDate day) {}

    record Label(
            @Attribute(name = "words") @Indexed(ignoreCase = true)
            String text) {}

    @Entity(name = "Forms")
    @CompositeIndex(
            value = {"letter", "year"},
            unique = true)
    record Values(
            @Id Slot id,
            char letter,
            URI uri,
            Locale tagged,
            Locale untagged,
            Currency currency,
            Date date,
            Period period,
            Year year,
            YearMonth month,
            MonthDay birthday,
            ZoneId zone,
            ZoneOffset offset,
            Set<DayOfWeek> days,
            Map<Slot, List<Label>> labels,
            Label label,
            Term term,
            Object anything) {}

    @Entity
    abstract static class Vehicle {
        @Id
        Long id;

        @Version
        int version;

        @Link
        Ref<Values> values;
    }

    @Entity
    static class Train extends Vehicle {
        int[][] seats;
        char[] code;

        @Link(owned = true)
        List<Carriage> carriages;

        BinaryLargeObject photo;
        CharacterLargeObject manual;
    }

    @Entity
    record Carriage(@Id String id, @Inverse("carriages") Ref<Train> train) {}

    @SuppressWarnings("deprecation") // Locale.of needs Java 19.
    private static final Values VALUES = new Values(
            new Slot("A", LocalDate.of(2024, 2, 29)),
            'ø',
            URI.create("urn:larch:1"),
            Locale.CANADA_FRENCH,
            new Locale("en", "US", "no tag"),
            Currency.getInstance("NOK"),
            Date.from(Instant.ofEpochMilli(-1)),
            Period.of(1, -2, 3),
            Year.of(-5),
            YearMonth.of(2024, 2),
            MonthDay.of(2, 29),
            ZoneId.of("Europe/Oslo"),
            ZoneOffset.ofHours(-3),
            EnumSet.of(DayOfWeek.MONDAY, DayOfWeek.FRIDAY),
            Map.of(new Slot("B", LocalDate.EPOCH), Arrays.asList(new Label(null), null)),
            new Label("Text"),
            new Sum(List.of(Constant.PI, new Sum(List.of(new Literal(2))))),
            List.of(
                    (byte) 1,
                    (short) 2,
                    3,
                    4L,
                    0.5f,
                    0.25,
                    BigInteger.TEN,
                    new BigDecimal("1.50"),
                    true,
                    "text",
                    Instant.EPOCH,
                    new UUID(1, 2),
                    Map.of("$Integer", "7")));

    @Test
    void everythingReadsAsItWasWrittenAndWouldBeWrittenTheSame(@TempDir Path directory) throws IOException {
        FileSystemUtils.copyRecursively(FIXTURE, directory);
        try (LarchDatabase database = LarchDatabase.open(directory)) {
            List<EntityDefinition> stored = definitions(database);
            LarchTemplate template = start(database);

            Train train = (Train) template.findById(Vehicle.class, 1).orElseThrow();
            assertThat(train.version).isEqualTo(1);
            assertThat(train.values.get()).isEqualTo(VALUES);
            assertThat(train.seats).isEqualTo(new int[][] {{1, 2}, {}, null});
            assertThat(train.code).containsExactly('I', 'C');
            assertThat(train.carriages)
                    .containsExactly(new Carriage("rear", Ref.of(train)), new Carriage("front", Ref.of(train)));
            assertThat(train.manual.length()).isEqualTo(7);
            try (InputStream photo = train.photo.inputStream()) {
                assertThat(photo.readAllBytes()).containsExactly(0, -1);
            }

            // Starting may have rebuilt an index, if this JDK folds case differently.
            long started = database.read(Snapshot::commitNumber);
            template.saveAll(List.of(VALUES, train));
            assertThat(database.read(Snapshot::commitNumber))
                    .as("saving again changes nothing")
                    .isEqualTo(started);
            assertThat(definitions(database)).isEqualTo(stored).isNotEmpty();
            assertThat(database.verify()).isEmpty();
        }
    }

    private static LarchTemplate start(LarchDatabase database) {
        LarchMappingContext context = new LarchMappingContext();
        context.setInitialEntitySet(Set.of(Train.class));
        LarchTemplate template = new LarchTemplate(database, context);
        template.setMigrations(List.of(
                Migration.of("first", migration -> migration.template().save(new Carriage("spare", null)))));
        template.afterPropertiesSet();
        return template;
    }

    private static List<EntityDefinition> definitions(LarchDatabase database) {
        return database.read(snapshot -> Schema.of(snapshot).definitions());
    }
}
