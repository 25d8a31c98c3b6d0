package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.Access;
import jakarta.persistence.AccessType;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.EnumeratedValue;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyEnumerated;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Year;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"deprecation", "JavaUtilDate"})
class ValuesTest extends OnBothProviders {
    enum Size {
        SMALL,
        LARGE
    }

    enum Grade {
        GOOD("g"),
        POOR("p");

        @EnumeratedValue
        final String code;

        Grade(String code) {
            this.code = code;
        }
    }

    static final class Tags extends ArrayList<String> {
        private static final long serialVersionUID = 1L;

        Tags(List<String> all) {
            super(all);
        }
    }

    record Opaque(String text) implements Serializable {}

    @Converter(autoApply = true)
    public static class TagsAsText implements AttributeConverter<Tags, String> {
        @Override
        public String convertToDatabaseColumn(Tags tags) {
            return tags == null || tags.isEmpty() ? null : String.join(",", tags);
        }

        @Override
        public Tags convertToEntityAttribute(String text) {
            return new Tags(text == null ? List.of() : List.of(text.split(",")));
        }
    }

    @Converter
    public static class Shouting implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String text) {
            return text == null ? null : text.toUpperCase(Locale.ROOT);
        }

        @Override
        public String convertToEntityAttribute(String text) {
            return text;
        }
    }

    @Embeddable
    record Point(int x, int y) {}

    @Embeddable
    static class Address {
        String street;

        @Column(updatable = false)
        String origin;

        Point point;

        @ManyToOne(cascade = CascadeType.PERSIST)
        Town town;

        @ElementCollection
        List<String> bells = new ArrayList<>();
    }

    @Embeddable
    record Stop(String name, @ManyToOne Town town) {}

    @Entity(name = "Town")
    static class Town {
        @Id
        @GeneratedValue
        Long id;

        String name;

        @OneToMany(mappedBy = "home.town")
        List<Thing> residents;
    }

    @Entity(name = "Thing")
    static class Thing {
        @Id
        long id = 1;

        @Version
        short version;

        Size ordinal;

        @Enumerated(EnumType.STRING)
        Size named;

        @Enumerated(EnumType.STRING)
        Grade grade;

        Tags tags;

        @Convert(converter = Shouting.class)
        String loud;

        Opaque opaque;

        @Lob
        String essay;

        @Lob
        byte[] picture;

        char[] secret;
        Character letter;
        Date moment;

        @Temporal(TemporalType.DATE)
        Date birthday;

        @Temporal(TemporalType.TIME)
        Date alarm;

        Calendar calendar;
        Year vintage;
        Duration wait;
        List<Integer> numbers;
        String initialised = "at first";
        transient String notStored = "as made";

        @Transient
        String neither = "as made";

        Address home;

        @AttributeOverride(name = "x", column = @Column(name = "goal_x"))
        @AttributeOverride(name = "y", column = @Column(name = "goal_y"))
        Point goal;

        @ElementCollection
        Set<Size> sizes;

        @ElementCollection
        @OrderBy("y desc")
        List<Point> points = new ArrayList<>();

        @ElementCollection
        @OrderColumn
        List<Stop> route = new ArrayList<>();

        @ElementCollection
        @MapKeyEnumerated(EnumType.STRING)
        Map<Size, BigDecimal> prices = new HashMap<>();

        @ElementCollection
        Map<Town, Integer> visits = new HashMap<>();
    }

    @Entity(name = "Bean")
    static class Bean {
        private Long key;
        private String inner;
        private final List<Town> towns = new ArrayList<>();

        @Access(AccessType.FIELD)
        String direct;

        @Id
        @GeneratedValue
        Long getId() {
            return key;
        }

        void setId(Long id) {
            key = id;
        }

        String getURL() {
            return inner;
        }

        void setURL(String url) {
            inner = url;
        }

        @Transient
        String getShown() {
            return "<" + inner + ">";
        }

        @ManyToMany
        List<Town> getTowns() {
            return towns;
        }

        void setTowns(List<Town> given) {
            List<Town> copy = List.copyOf(given);
            towns.clear();
            towns.addAll(copy);
        }
    }

    @Test
    void everyBasicTypeReadsBack() {
        Thing thing = new Thing();
        thing.ordinal = Size.LARGE;
        thing.named = Size.SMALL;
        thing.grade = Grade.POOR;
        thing.opaque = new Opaque("x");
        thing.essay = "long ".repeat(20_000);
        thing.picture = new byte[100_000];
        thing.secret = new char[] {'a', 'b'};
        thing.letter = 'z';
        thing.calendar = new GregorianCalendar(2020, 1, 2, 3, 4, 5);
        thing.vintage = Year.of(1999);
        thing.wait = Duration.ofMillis(1500);
        thing.numbers = List.of(3, 1);
        thing.initialised = null;
        thing.notStored = "changed";
        thing.neither = "changed";
        Thing found = find(Thing.class, store(thing).id);
        assertThat(found)
                .usingRecursiveComparison()
                .comparingOnlyFields(
                        "ordinal",
                        "named",
                        "grade",
                        "opaque",
                        "essay",
                        "picture",
                        "secret",
                        "letter",
                        "vintage",
                        "wait",
                        "numbers",
                        "initialised")
                .isEqualTo(thing);
        assertThat(found.calendar.getTime()).isEqualTo(thing.calendar.getTime());
        assertThat(List.of(found.notStored, found.neither)).containsOnly("as made");
    }

    @Test
    void aTemporalKeepsOnlyItsPart() {
        Thing thing = new Thing();
        thing.moment = thing.birthday =
                thing.alarm = new Date(Timestamp.valueOf("2020-02-03 04:05:06").getTime());
        Thing found = find(Thing.class, store(thing).id);
        assertThat(Stream.of(found.moment, found.birthday, found.alarm).map(Object::toString))
                .containsExactly("2020-02-03 04:05:06.0", "2020-02-03", "04:05:06");
    }

    @Test
    void convertersSeeNullAndApplyThemselves() {
        Thing thing = new Thing();
        thing.loud = "hey";
        store(thing);
        assertThat(find(Thing.class, 1L)).extracting("loud", "tags").containsExactly("HEY", new Tags(List.of()));
    }

    @Test
    void aChangeInsideAMutableValueIsNoticedAndNothingElseIs() {
        Thing thing = new Thing();
        thing.picture = new byte[2];
        thing.moment = new Date(1000);
        thing.home = new Address();
        thing.home.street = "High";
        store(thing);
        List<Consumer<Thing>> changes = List.of(
                it -> it.picture[0] = 1,
                it -> it.moment.setTime(2000),
                it -> it.tags.add("a"),
                it -> it.home.street = "Low",
                it -> it.home.bells.add("top"),
                it -> it.sizes.add(Size.LARGE),
                it -> it.prices.put(Size.SMALL, new BigDecimal("1.5")));
        for (Consumer<Thing> change : changes) {
            tx(em -> change.accept(em.find(Thing.class, 1L)));
            tx(em -> assertThat(em.find(Thing.class, 1L).sizes).hasSizeLessThan(2));
        }
        tx(em -> {
            Thing found = em.find(Thing.class, 1L);
            assertThat(found.version).isEqualTo((short) changes.size());
            assertThat(found.picture).containsExactly(1, 0);
            assertThat(found.moment.getTime()).isEqualTo(2000);
            assertThat(found.tags).containsExactly("a");
            assertThat(found.home.street).isEqualTo("Low");
            assertThat(found.home.bells).containsExactly("top");
            assertThat(found.sizes).containsExactly(Size.LARGE);
            assertThat(found.prices).isEqualTo(Map.of(Size.SMALL, new BigDecimal("1.50")));
        });
    }

    @Test
    void anEmbeddedValueHoldsAssociationsAndIsNullWhenItsColumnsAre() {
        Thing thing = new Thing();
        thing.goal = new Point(1, 2);
        thing.home = new Address();
        thing.home.origin = "here";
        thing.home.town = new Town();
        thing.home.town.name = "Ely";
        store(thing);
        tx(em -> {
            Thing found = em.find(Thing.class, 1L);
            assertThat(found.home.point).isNull();
            assertThat(found.home.town.residents).containsExactly(found);
            assertThat(found.goal).isEqualTo(new Point(1, 2));
            found.goal = null;
            found.home.origin = "there";
            found.home.point = new Point(3, 4);
        });
        Thing detached = find(Thing.class, 1L);
        assertThat(detached)
                .extracting("goal", "home.origin", "home.point", "home.town.name")
                .containsExactly(null, "here", new Point(3, 4), "Ely");
        assertViolates(em -> em.remove(em.find(Town.class, thing.home.town.id)));
        detached.home.town = null;
        tx(em -> em.merge(detached));
        tx(em -> em.remove(em.find(Town.class, thing.home.town.id)));
    }

    @Test
    void elementsAreOrderedAndKeepTheEntitiesInThemFromBeingDeleted() {
        Town ely = new Town();
        Town rye = new Town();
        Thing thing = new Thing();
        thing.points.addAll(List.of(new Point(1, 1), new Point(2, 3), new Point(3, 2)));
        thing.route.addAll(List.of(new Stop("b", ely), new Stop("a", null)));
        thing.visits.put(rye, 2);
        store(ely, rye, thing);
        tx(em -> {
            Thing found = em.find(Thing.class, 1L);
            assertThat(found.points).extracting(Point::x).containsExactly(2, 3, 1);
            assertThat(found.route).containsExactly(new Stop("b", em.find(Town.class, ely.id)), new Stop("a", null));
            assertThat(found.visits).isEqualTo(Map.of(em.find(Town.class, rye.id), 2));
        });
        assertViolates(em -> em.remove(em.find(Town.class, ely.id)));
        assertViolates(em -> em.remove(em.find(Town.class, rye.id)));
        thing.route.remove(0);
        tx(em -> em.merge(thing));
        tx(em -> em.remove(em.find(Town.class, ely.id)));
    }

    @Test
    void propertyAccessGoesThroughGettersAndSetters() {
        Bean bean = new Bean();
        bean.inner = "u";
        bean.direct = "d";
        Town town = new Town();
        bean.towns.add(town);
        store(town, bean);
        tx(em -> {
            Bean found = em.find(Bean.class, bean.key);
            assertThat(found).extracting("inner", "direct").containsExactly("u", "d");
            assertThat(found.towns).containsExactly(em.find(Town.class, town.id));
            assertThat(em.createQuery("select b.URL from Bean b").getSingleResult())
                    .isEqualTo("u");
        });
    }
}
