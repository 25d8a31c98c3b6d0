package dev.larchdb.data.jpql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.WritingConverter;

/** Values whose Java form is not the stored one, as arguments, as results and in updates. */
@SuppressWarnings({"JavaUtilDate", "ArrayRecordComponent"})
class JpqlValuesTest {
    record Price(long cents) {}

    @WritingConverter
    static class ToCents implements Converter<Price, Long> {
        @Override
        public Long convert(Price price) {
            return price.cents();
        }
    }

    @ReadingConverter
    static class FromCents implements Converter<Long, Price> {
        @Override
        public Price convert(Long cents) {
            return new Price(cents);
        }
    }

    record Seat(int row, char letter) {}

    @Entity
    record Ticket(
            @Id Seat seat,
            Price price,
            Date sold,
            Calendar valid,
            List<Calendar> checks,
            int[] gates,
            byte[] code,
            Object note) {}

    @Entity
    record Scan(@Id UUID id, @Link Ticket ticket) {}

    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");

    private final LarchDatabase database = LarchDatabase.inMemory();
    private final LarchTemplate template = new LarchTemplate(
            database, new LarchMappingContext(new LarchCustomConversions(List.of(new ToCents(), new FromCents()))));
    private final Ticket ticket = template.save(new Ticket(
            new Seat(7, 'B'),
            new Price(1250),
            Date.from(NOON),
            in("Asia/Tokyo", NOON),
            List.of(in("UTC", NOON)),
            new int[] {3, 4},
            new byte[] {1},
            "aisle"));
    private final Scan scan = template.save(new Scan(null, ticket));

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void eachIsFoundByAnArgumentAndSelectedInItsJavaType() {
        Map<String, Object> values = Map.of(
                "t.seat",
                ticket.seat(),
                "t.seat.letter",
                'B',
                "t.price",
                ticket.price(),
                "t.sold",
                ticket.sold(),
                "t.code",
                ticket.code(),
                "t.note",
                "aisle",
                "s.id",
                scan.id(),
                "s.ticket.seat",
                ticket.seat());

        values.forEach((path, value) -> assertThat(
                        template.jpql("select " + path + " from Scan s join s.ticket t where " + path + " = ?1")
                                .with(1, value)
                                .list())
                .as(path)
                .containsExactly(value));
    }

    @Test
    void anEntityWithAnEmbeddedIdIsAnArgumentAndAResult() {
        for (Object given : List.of(ticket, ticket.seat())) {
            assertThat(template.jpql("select s.ticket from Scan s where s.ticket = ?1", Ticket.class)
                            .with(1, given)
                            .list())
                    .map(Ticket::seat)
                    .containsExactly(ticket.seat());
        }
    }

    @Test
    void extremesAreConvertedAndArithmeticIsNot() {
        assertThat(template.jpql(
                                "select max(price), sum(price), max(price * 2), max(sold) from Ticket where price > 1000")
                        .list())
                .containsExactly((Object) new Object[] {new Price(1250), 1250L, 2500L, ticket.sold()});
    }

    @Test
    void aCalendarIsComparedByItsInstant() {
        for (Object given : List.of(in("America/Lima", NOON), Date.from(NOON), NOON)) {
            assertThat(template.jpql(
                                    "select t.valid from Ticket t join t.checks c where t.valid = ?1 and c >= t.sold order by c",
                                    Calendar.class)
                            .with(1, given)
                            .list())
                    .map(Calendar::toInstant)
                    .containsExactly(NOON);
        }
    }

    @Test
    void thePartsOfADateAreThoseInTheJvmsZone() {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        try {
            assertThat(template.jpql("select hour(sold), hour(valid) from Ticket", List.class)
                            .one())
                    .contains(List.of(21, 21));
        } finally {
            TimeZone.setDefault(before);
        }
    }

    @Test
    void anUpdateStoresWholeValuesThatReadBack() {
        Calendar later = in("America/Lima", NOON.plusSeconds(60));

        template.jpql("update Ticket set valid = ?1, price = ?2, sold = ?3, gates = ?4, note = ?5")
                .with(1, later)
                .with(2, new Price(1))
                .with(3, new Date(5))
                .with(4, new int[] {9})
                .with(5, 12L)
                .update();

        assertThat(template.findAll(Ticket.class))
                .extracting(Ticket::valid, Ticket::price, Ticket::sold, each -> each.gates()[0], Ticket::note)
                .containsExactly(tuple(later, new Price(1), new Date(5), 9, 12L));
        template.jpql("update Ticket set valid = null").update();
        assertThat(template.findAll(Ticket.class).get(0).valid()).isNull();
    }

    @Test
    void anUpdateRefusesWhatWouldNotReadBack() {
        try (Hardware shop = new Hardware()) {
            for (String change :
                    List.of("status = 'LOST'", "status = name", "size = 'big'", "tags = 'one'", "stock = 3000000000")) {
                assertThatThrownBy(() -> shop.template
                                .jpql("update Product set " + change)
                                .update())
                        .as(change)
                        .isInstanceOf(InvalidDataAccessApiUsageException.class);
            }
            assertThat(shop.template.findAll(Hardware.Product.class)).hasSize(5);
        }
    }

    private static Calendar in(String zone, Instant instant) {
        Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone));
        calendar.setTimeInMillis(instant.toEpochMilli());
        return calendar;
    }
}
