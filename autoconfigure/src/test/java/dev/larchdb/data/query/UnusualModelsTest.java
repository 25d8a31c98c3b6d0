package dev.larchdb.data.query;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.structure.BinaryLargeObject;
import java.net.URI;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.support.WindowIterator;

/** Composite ids, converted values, large objects, and names that hold keywords. */
class UnusualModelsTest {
    record Place(int row, String letter) {}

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

    @Entity(name = "Chair")
    record Seat(
            @Id @Attribute(name = "key") Place place,
            @Indexed Money price,
            @Indexed OffsetDateTime soldAt,
            URI origin,
            String orderDescription,
            BinaryLargeObject view) {}

    @Entity
    record Ticket(@Id UUID id, @Link Ref<Seat> seat) {}

    record View(Place place, Money price, BinaryLargeObject view) {}

    interface Seats extends LarchRepository<Seat, Place> {
        List<Seat> findByPlaceRowOrderByPlaceLetterDesc(int row);

        List<Seat> findByPlaceIn(List<Place> places);

        List<Seat> findByPriceGreaterThan(Money price);

        List<Seat> findBySoldAt(OffsetDateTime time);

        List<Seat> findByOriginEndingWithOrOrderDescriptionOrderByOrderDescriptionDesc(String end, String description);

        Window<Seat> findFirst1ByOrderByPriceDesc(ScrollPosition position);

        List<View> findByOrigin(URI origin);
    }

    interface Tickets extends LarchRepository<Ticket, UUID> {
        long countBySeat(Place place);

        List<Ticket> findBySeatPriceAndSeatPlaceLetter(Money price, String letter);
    }

    private static final Place A1 = new Place(1, "A");
    private static final Place B1 = new Place(1, "B");
    private static final Place A2 = new Place(2, "A");

    private final LarchDatabase database = LarchDatabase.inMemory();
    private final LarchTemplate template = new LarchTemplate(
            database, new LarchMappingContext(new LarchCustomConversions(List.of(new ToCents(), new FromCents()))));
    private final Seats seats = new LarchRepositoryFactory(template).getRepository(Seats.class);
    private final Tickets tickets = new LarchRepositoryFactory(template).getRepository(Tickets.class);

    @BeforeEach
    void sell() {
        seats.saveAll(List.of(
                seat(A2, 900, "2026-01-01T13:00+01:00", "web"),
                seat(B1, 900, "2026-01-01T12:00Z", "desk"),
                seat(A1, 1200, "2026-01-01T12:00+01:00", "app")));
        tickets.save(new Ticket(null, Ref.of(Seat.class, B1)));
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aCompositeIdIsMatchedWholeOrByItsParts() {
        assertThat(seats.findByPlaceRowOrderByPlaceLetterDesc(1))
                .extracting(Seat::place)
                .containsExactly(B1, A1);
        assertThat(seats.findByPlaceIn(List.of(A2, new Place(9, "Z"), A1)))
                .extracting(Seat::place)
                .containsExactly(A1, A2);
        assertThat(tickets.countBySeat(B1)).isOne();
        assertThat(tickets.countBySeat(A1)).isZero();
        assertThat(tickets.findBySeatPriceAndSeatPlaceLetter(new Money(900), "B"))
                .hasSize(1);
        assertThat(tickets.query()
                        .groupBy("seat")
                        .aggregate(Aggregate.count())
                        .get(0)
                        .keys())
                .containsExactly(B1);
    }

    @Test
    void scrollingResumesFromConvertedValuesAndCompositeIds() {
        WindowIterator<Seat> all =
                WindowIterator.of(seats::findFirst1ByOrderByPriceDesc).startingAt(ScrollPosition.keyset());

        assertThat(all).toIterable().extracting(Seat::place).containsExactly(A1, B1, A2);
        assertThat(seats.findAll(Sort.by("place").descending()))
                .extracting(Seat::place)
                .containsExactly(A2, B1, A1);
    }

    @Test
    void valuesCompareAsTheyAreStored() {
        assertThat(seats.findByPriceGreaterThan(new Money(1000)))
                .extracting(Seat::place)
                .containsExactly(A1);
        assertThat(seats.findBySoldAt(OffsetDateTime.parse("2026-01-01T07:00-05:00")))
                .extracting(Seat::place)
                .containsExactly(B1, A2);
        assertThat(seats.query().max("price", Money.class)).contains(new Money(1200));
    }

    @Test
    void aKeywordInsideANameIsNoKeyword() {
        assertThat(seats.findByOriginEndingWithOrOrderDescriptionOrderByOrderDescriptionDesc(":app", "web"))
                .extracting(Seat::place)
                .containsExactly(A2, A1);
    }

    @Test
    void aLargeObjectIsProjectedButNeverCompared() {
        Seat loaded = seats.findById(A1).orElseThrow();
        View view = seats.findByOrigin(URI.create("shop:app")).get(0);

        assertThat(List.of(view.place(), view.price())).containsExactly(A1, new Money(1200));
        assertThat(view.view().length()).isZero();
        assertThat(seats.findAll(Example.of(loaded))).extracting(Seat::place).containsExactly(A1);
        assertThatThrownBy(() -> seats.query().where(where("view").isNull()).count())
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("is a large object");
    }

    private static Seat seat(Place place, long cents, String time, String channel) {
        return new Seat(
                place, new Money(cents), OffsetDateTime.parse(time), URI.create("shop:" + channel), channel, null);
    }
}
