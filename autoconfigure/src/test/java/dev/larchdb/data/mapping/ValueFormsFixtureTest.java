package dev.larchdb.data.mapping;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Comparator;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.data.annotation.Id;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;

/**
 * Opens two committed databases of format 1. The first release wrote {@code 1-generic}, ignoring type arguments and
 * comparators. {@code 1-values} has the forms that were added later. Neither is ever written again.
 */
@SuppressWarnings("JavaUtilDate")
class ValueFormsFixtureTest {
    private static final ZonedDateTime TIME = ZonedDateTime.parse("2024-10-27T02:30:00.123456789+01:00[Europe/Berlin]");

    sealed interface Result<X> {}

    record Ok<X>(X value) implements Result<X> {}

    record Failed<X>(String why) implements Result<X> {}

    record Retried<X>(List<Result<X>> attempts) implements Result<X> {}

    record Point(int x, float y) {}

    record Times(
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            OffsetTime offsetTime,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            Duration duration) {}

    @Entity
    record Run(@Id Long id, Result<Integer> number, Result<Map<String, Short>> map, Result<LocalDate> day) {}

    @Entity
    abstract static class Setting<V> {
        @Id
        Long id;

        V value;

        Setting<V> with(long newId, V newValue) {
            id = newId;
            value = newValue;
            return this;
        }
    }

    @Entity
    static class NumberSetting extends Setting<Integer> {}

    @Entity
    static class PointSetting extends Setting<Map<DayOfWeek, Point>> {}

    @Entity
    static class TimesSetting extends Setting<Times> {}

    @Entity
    static class Ranking {
        @Id
        Long id = 1L;

        SortedSet<Integer> points = new TreeSet<>(Comparator.reverseOrder());
    }

    @Entity
    record Library(
            @Id Long id,
            @Indexed Timestamp stamp,
            java.sql.Date day,
            Time time,
            Date date,
            @Indexed Calendar calendar,
            URL url,
            List<JsonNode> trees) {}

    static List<Object> released() {
        Ranking ranking = new Ranking();
        ranking.points.addAll(List.of(1, 2));
        return List.of(
                new Run(
                        1L,
                        new Retried<>(List.of(new Ok<>(7), new Retried<>(List.of(new Ok<>(8))))),
                        new Ok<>(Map.of("$a", (short) 1)),
                        new Failed<>("no day")),
                new NumberSetting().with(1, 7),
                new PointSetting().with(2, Map.of(DayOfWeek.MONDAY, new Point(1, 0.1f))),
                ranking);
    }

    static List<Object> added() throws IOException {
        Instant instant = TIME.toInstant();
        JsonNode tree = JsonNodeFactory.instance
                .objectNode()
                .put("int", 1)
                .put("long", 1L)
                .put("float", 0.5f)
                .put("$text", "a")
                .putNull("null");
        return List.of(
                new Run(1L, null, null, new Retried<>(List.of(new Ok<>(TIME.toLocalDate())))),
                new TimesSetting()
                        .with(
                                1,
                                new Times(
                                        TIME.toLocalDate(),
                                        TIME.toLocalTime(),
                                        TIME.toLocalDateTime(),
                                        TIME.toOffsetDateTime().toOffsetTime(),
                                        TIME.toOffsetDateTime(),
                                        TIME,
                                        Duration.ofMillis(-1500))),
                new Library(
                        1L,
                        Timestamp.from(instant),
                        new java.sql.Date(1),
                        new Time(2),
                        Timestamp.from(instant),
                        GregorianCalendar.from(TIME),
                        URI.create("file:/a?b#c").toURL(),
                        List.of(tree, NullNode.getInstance(), MissingNode.getInstance())));
    }

    @Test
    void whatTheFirstReleaseWroteReadsWholeAndWouldBeWrittenTheSame(@TempDir Path directory) throws IOException {
        try (LarchDatabase database = open("1-generic", directory)) {
            LarchTemplate template = assertHolds(database, released());

            assertThat(template.findAll(Ranking.class).get(0).points).containsExactly(2, 1);
        }
    }

    @Test
    void theAddedFormsReadWholeAndWouldBeWrittenTheSame(@TempDir Path directory) throws IOException {
        try (LarchDatabase database = open("1-values", directory)) {
            LarchTemplate template = assertHolds(database, added());

            assertThat(template.query(Library.class)
                            .where(where("calendar").is(GregorianCalendar.from(TIME)))
                            .count())
                    .isOne();
        }
    }

    private static LarchDatabase open(String fixture, Path directory) throws IOException {
        FileSystemUtils.copyRecursively(Path.of("src/test/resources/format", fixture), directory);
        return LarchDatabase.open(directory);
    }

    private static LarchTemplate assertHolds(LarchDatabase database, List<Object> entities) {
        LarchTemplate template = new LarchTemplate(database);
        for (Object entity : entities) {
            assertThat((Object) template.findAll(entity.getClass()).get(0))
                    .usingRecursiveComparison()
                    .withEqualsForType(JsonNode::equals, JsonNode.class)
                    .withEqualsForType(Timestamp::equals, Timestamp.class)
                    .isEqualTo(entity);
        }
        long stored = database.history().latest();
        template.saveAll(entities);
        assertThat(database.history().latest()).isEqualTo(stored);
        assertThat(database.verify()).isEmpty();
        return template;
    }
}
