package dev.larchdb.data.mapping;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.query.Update;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SimpleTimeZone;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.MimeType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The JDK's older types and Jackson's trees. Every URL is a file's, since comparing another looks up its host. */
@SuppressWarnings({"JavaUtilDate", "serial", "ThreeLetterTimeZoneID", "UnusedVariable"})
class LibraryTypesTest extends WithTemplate {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    @Entity
    record Row(@Id Long id, @Indexed Timestamp stamp, java.sql.Date day, Time time, Date date) {}

    interface Rows extends LarchRepository<Row, Long> {
        List<Row> findByStampAfterOrderByStampDesc(Date date);

        List<Row> findByDayAndTime(java.sql.Date day, Time time);
    }

    private static Row row(long nanos) {
        Timestamp stamp = Timestamp.from(Instant.EPOCH.plusNanos(nanos));
        return new Row(null, stamp, new java.sql.Date(nanos), new Time(nanos), stamp);
    }

    @Test
    void sqlTimesReadBackEqualAndAreQueriedToTheNanosecond() {
        Rows rows = new LarchRepositoryFactory(template).getRepository(Rows.class);
        List<Row> saved = rows.saveAll(List.of(row(-1), row(1), row(2)));

        assertThat(saved).isEqualTo(rows.findAll());
        assertThat(rows.findByStampAfterOrderByStampDesc(new Date(0))).containsExactly(saved.get(2), saved.get(1));
        assertThat(rows.findByDayAndTime(new java.sql.Date(2), new Time(2))).containsExactly(saved.get(2));
    }

    @Test
    void aDateWithFieldsOfItsOwnIsRefused() {
        class Deadline extends Date {
            String reason = "tax";
        }

        assertThatThrownBy(() -> template.save(new Row(null, null, null, null, new Deadline())))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Row.date", "reason");
    }

    @Entity
    record Meeting(@Id Long id, @Indexed(unique = true) Calendar start, List<GregorianCalendar> moved) {}

    private static GregorianCalendar at(String time) {
        return GregorianCalendar.from(ZonedDateTime.parse(time));
    }

    @Test
    void aCalendarKeepsItsZoneItsRulesAndItsSystem() {
        Calendar strict = Calendar.getInstance(TimeZone.getTimeZone("PST"), Locale.FRANCE);
        strict.setLenient(false);
        List<Calendar> calendars = List.of(
                strict,
                at("1000-01-01T00:00:00.001+05:45"),
                new GregorianCalendar(2020, Calendar.MAY, 1),
                new Calendar.Builder().setCalendarType("buddhist").setInstant(1).build(),
                new Calendar.Builder().setCalendarType("japanese").setInstant(2).build());

        for (Calendar calendar : calendars) {
            Meeting saved = template.save(new Meeting(null, calendar, List.of(at("2020-01-01T00:00Z"))));
            assertThat(reload(saved)).isEqualTo(saved);
        }
    }

    @Test
    void aCalendarWithAZoneOfItsOwnIsRefused() {
        Calendar calendar = new GregorianCalendar(new SimpleTimeZone(1234, "Home"));

        assertThatThrownBy(() -> template.save(new Meeting(null, calendar, null)))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Meeting.start", "Home");
    }

    record Start(Calendar start) {}

    @Test
    void calendarsAreComparedByTheirInstants() {
        GregorianCalendar noon = at("2020-01-01T12:00Z");
        Meeting late = template.save(new Meeting(null, at("2020-01-01T09:00-05:00"), List.of(noon)));
        Meeting early = template.save(new Meeting(null, at("2020-01-01T13:00+03:00"), List.of()));
        EntityQuery<Meeting> all = template.query(Meeting.class);
        EntityQuery<Meeting> afternoon = all.where(where("start").greaterThan(noon));

        assertThat(afternoon.list()).containsExactly(late);
        assertThat(afternoon.explain()).containsIgnoringCase("index");
        assertThat(afternoon.as(Start.class).list()).containsExactly(new Start(late.start()));
        assertThat(afternoon.as(Start.class).distinct().list()).containsExactly(new Start(late.start()));
        assertThat(all.where(where("moved").containing(noon)).list()).containsExactly(late);
        assertThat(all.where(where("moved").isEmpty()).list()).containsExactly(early);
        assertThat(all.matching(Example.of(new Meeting(null, at("2020-01-01T10:00Z"), null)))
                        .list())
                .containsExactly(early);
        assertThat(all.min("start", Calendar.class).orElseThrow()).isEqualByComparingTo(early.start());
        EntityQuery<Meeting> inOrder = all.orderBy(Sort.by("start")).limit(1);
        Window<Meeting> first = inOrder.scroll(ScrollPosition.keyset());
        assertThat(first).containsExactly(early);
        assertThat(inOrder.scroll(first.positionAt(0))).containsExactly(late);
        assertThatThrownBy(() -> template.save(new Meeting(null, at("2020-01-01T14:00Z"), null)))
                .isInstanceOf(DuplicateKeyException.class);

        afternoon.update(Update.set("start", noon));
        assertThat(reload(late).start()).isEqualTo(noon);
    }

    @Entity
    record Bookmark(@Id Long id, @Indexed(unique = true) URL url) {}

    @Test
    void aUrlIsStoredAsItsText() throws IOException {
        URL url = URI.create("file:/a%20b/../c?d=e#f").toURL();
        Bookmark saved = template.save(new Bookmark(null, url));
        EntityQuery<Bookmark> all = template.query(Bookmark.class);

        assertThat(reload(saved).url()).hasToString(url.toString());
        assertThat(all.where(where("url").is(url)).count()).isOne();
        assertThat(all.where(where("url").startingWith("file:/a")).count()).isOne();
    }

    @Test
    @SuppressWarnings("deprecation")
    void aUrlThatOnlyItsOwnHandlerUnderstandsIsRefused() throws IOException {
        URL url = new URL(null, "private:thing", new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL ignored) {
                throw new UnsupportedOperationException();
            }
        });

        assertThatThrownBy(() -> template.save(new Bookmark(null, url)))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Bookmark.url", "private:thing");
    }

    static class ToMillis implements Converter<Calendar, Long> {
        @Override
        public Long convert(Calendar calendar) {
            return calendar.getTimeInMillis();
        }
    }

    static class FromMillis implements Converter<Long, Calendar> {
        @Override
        public Calendar convert(Long millis) {
            return new Calendar.Builder().setInstant(millis).build();
        }
    }

    @Entity
    record Converted(@Id Long id, Calendar start) {}

    @Test
    void anApplicationsOwnConvertersStillDecide() {
        LarchTemplate converting = unstarted(List.of(new ToMillis(), new FromMillis()));
        converting.save(new Converted(1L, at("1970-01-01T00:00:01Z")));

        assertThat(converting.query(Converted.class).sum("start")).isEqualByComparingTo("1000");
    }

    @Entity
    record Document(@Id Long id, @Indexed JsonNode body, ObjectNode object, Map<String, ArrayNode> arrays) {}

    private static JsonNode randomNode(Random random, int depth) {
        List<String> keys = List.of("a", "$", "$$b", "$Long", "$Null", "$Integer", "", "a.b");
        return switch (random.nextInt(depth < 3 ? 16 : 12)) {
            case 0 -> NODES.nullNode();
            case 1 -> NODES.missingNode();
            case 2 -> NODES.booleanNode(random.nextBoolean());
            case 3 -> NODES.numberNode(random.nextInt());
            case 4 -> NODES.numberNode(random.nextLong() >> random.nextInt(64));
            case 5 -> NODES.numberNode((short) random.nextInt());
            case 6 -> NODES.numberNode(random.nextFloat());
            case 7 -> NODES.numberNode(random.nextInt(4) / 2.0);
            case 8 -> NODES.numberNode(BigInteger.TEN.pow(random.nextInt(30)));
            case 9 -> NODES.numberNode(BigDecimal.valueOf(random.nextInt(200), random.nextInt(3)));
            case 10 -> NODES.binaryNode(new byte[random.nextInt(3)]);
            case 11 -> NODES.stringNode(keys.get(random.nextInt(keys.size())));
            case 12, 13 -> {
                ArrayNode array = NODES.arrayNode();
                random.ints(random.nextInt(4)).forEach(ignored -> array.add(randomNode(random, depth + 1)));
                yield array;
            }
            default -> {
                ObjectNode object = NODES.objectNode();
                random.ints(random.nextInt(4), 0, keys.size())
                        .forEach(key -> object.set(keys.get(key), randomNode(random, depth + 1)));
                yield object;
            }
        };
    }

    @Test
    void anyJsonTreeReadsBackEqualAndPrintsTheSame() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            Document saved = template.save(new Document(
                    null,
                    randomNode(random, 0),
                    NODES.objectNode().set("a", randomNode(random, 1)),
                    Map.of("a", NODES.arrayNode().add(randomNode(random, 1)))));

            assertThat(reload(saved)).isEqualTo(saved).hasToString(saved.toString());
        }
    }

    @Test
    void jsonIsFoundByEqualityAndItsNumbersByRange() {
        JsonMapper json = JsonMapper.shared();
        List<Document> saved = template.saveAll(List.of("{\"a\":1,\"b\":[2]}", "[1,2]", "9", "10").stream()
                .map(text -> new Document(null, json.readTree(text), null, null))
                .toList());
        EntityQuery<Document> all = template.query(Document.class);

        assertThat(all.where(where("body").is(json.readTree("{\"b\":[2],\"a\":1}")))
                        .list())
                .containsExactly(saved.get(0));
        assertThat(all.where(where("body").is(json.readTree("[1,2]"))).list()).containsExactly(saved.get(1));
        assertThat(all.where(where("body").between(NODES.numberNode(2), NODES.numberNode(9)))
                        .list())
                .containsExactly(saved.get(2));
    }

    @Test
    void aTreeThatHoldsAJavaObjectOrItselfIsRefused() {
        ArrayNode endless = NODES.arrayNode();
        endless.add(endless);

        assertThatThrownBy(() -> template.save(new Document(null, NODES.pojoNode(new Date()), null, null)))
                .hasMessageContainingAll("Document.body", "valueToTree");
        assertThatThrownBy(() -> template.save(new Document(null, endless, null, null)))
                .hasMessageContainingAll("Document.body", "contains itself");
    }

    @Entity
    record Upload(@Id Long id, MimeType type) {}

    @Test
    void theRefusalOfALibrarysClassNamesThePropertyAndAdvisesConverters() {
        assertThatThrownBy(() -> start(Upload.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Upload.type", "converters");
    }
}
