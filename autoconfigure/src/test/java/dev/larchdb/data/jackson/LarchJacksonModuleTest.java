package dev.larchdb.data.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.data.annotation.Id;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;

class LarchJacksonModuleTest {
    @Entity
    record Track(
            @Id Long id,
            @Link Ref<Track> next,
            @Link List<Ref<Track>> samples,
            @Link Shelf shelf) {}

    @Entity
    record Shelf(@Id Place id) {}

    record Place(String room, int row) {}

    abstract static class Document {
        @Link
        Customer customer;
    }

    @Entity
    static class Invoice extends Document {
        @Id
        Long id;

        @Link(owned = true)
        final List<Line> lines = new ArrayList<>();

        @Link(owned = true)
        Ref<Receipt> receipt;

        BinaryLargeObject scan;
    }

    @Entity
    record Receipt(@Id Long id, String text, CharacterLargeObject terms) {}

    @Entity
    static class Line {
        @Id
        Long id;

        @Link
        @JsonProperty("song")
        Track track;

        @Inverse("lines")
        Invoice invoice;
    }

    @Entity
    static class Customer {
        @Id
        private Long id;

        String passwordHash = "secret";

        @Link
        private Customer payer;

        @Inverse("customer")
        private Set<Invoice> invoices = new HashSet<>();

        @Link
        private Set<Track> wishes = new HashSet<>();

        public Long getId() {
            return id;
        }

        public Customer getPayer() {
            return payer;
        }

        public void setPayer(Customer payer) {
            this.payer = payer;
        }

        public Set<Invoice> getInvoices() {
            return invoices;
        }

        @JsonIgnore
        public Set<Track> getWishes() {
            return wishes;
        }
    }

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchTemplate template = new LarchTemplate(database);
    private final JsonMapper mapper =
            JsonMapper.builder().addModule(new LarchJacksonModule(template)).build();

    @BeforeEach
    void fill() {
        template.save(new Shelf(new Place("attic", 2)));
        template.save(new Track(7L, null, List.of(), null));
        template.save(read("{'id':3}", Customer.class));
    }

    @Test
    void ownedLinksNestAndOthersAreIdsInBothDirections() {
        template.save(read("{'customer':3,'lines':[{'song':7}],'receipt':{'text':'paid'}}", Invoice.class));

        assertJson(
                template.findAll(Invoice.class).get(0),
                "{'id':1,'customer':3,'lines':[{'id':1,'song':7,'invoice':1}],'receipt':{'id':1,'text':'paid'}}");
    }

    @Test
    void recordsRefsAndCompositeIdsMakeTheRoundTrip() {
        String json = "{'id':8,'next':7,'samples':[7,7],'shelf':{'room':'attic','row':2}}";

        Track read = read(json, Track.class);
        template.save(read);

        assertThat(read.next().get().id()).isEqualTo(7);
        assertJson(template.findById(Track.class, 8L).orElseThrow(), json);
    }

    @Test
    void aClassWithGettersShowsOnlyThoseAndMayLinkToItself() {
        template.save(read("{'customer':3}", Invoice.class));
        template.save(read("{'id':3,'payer':3,'passwordHash':'chosen'}", Customer.class));

        Customer customer = template.findById(Customer.class, 3L).orElseThrow();

        assertJson(customer, "{'id':3,'payer':3,'invoices':[1]}");
        assertThat(customer.passwordHash).isEqualTo("secret");
    }

    @Test
    void largeObjectsAreLeftOutInBothDirections() {
        Invoice invoice = read("{'scan':'AAAA','receipt':{'text':'paid','terms':'none'}}", Invoice.class);

        assertThat(invoice.scan).isNull();
        assertThat(invoice.receipt.get().terms()).isNull();
        assertThat(mapper.writeValueAsString(template.save(invoice))).doesNotContain("scan", "terms");
    }

    @Test
    void anInverseIsReadFromIdsToo() {
        template.save(new Invoice());

        Customer customer = template.save(read("{'id':4,'invoices':[1]}", Customer.class));

        assertThat(template.findAll(Invoice.class).get(0).customer.getId()).isEqualTo(customer.getId());
    }

    @Test
    void writingARefDoesNotLoadIt() {
        template.save(new Track(8L, Ref.of(Track.class, 7L), List.of(), null));
        Track track = template.findById(Track.class, 8L).orElseThrow();

        assertJson(track, "{'id':8,'next':7,'samples':[],'shelf':null}");
        assertThat(track.next().isLoaded()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'customer':9}        | customer names Customer 9, which does not exist
        {'customer':{'id':3}} | customer takes the id of a Customer
        {'customer':''}       | customer has an empty id
        {'customer':3.5}      | customer takes the id of a Customer
        {'customer':'three'}  | three
        """)
    void aBadIdIsRefused(String json, String message) {
        assertThatThrownBy(() -> read(json, Invoice.class))
                .isInstanceOf(MismatchedInputException.class)
                .hasMessageContaining(message);
    }

    private <T> T read(String json, Class<T> type) {
        return mapper.readValue(json.replace('\'', '"'), type);
    }

    private void assertJson(Object entity, String json) {
        assertThat(mapper.readTree(mapper.writeValueAsString(entity)))
                .isEqualTo(mapper.readTree(json.replace('\'', '"')));
    }
}
