package dev.larchdb.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.http.MediaType.APPLICATION_JSON;
import static org.springframework.http.MediaType.APPLICATION_PROBLEM_JSON;

import dev.larchdb.sample.sales.Checkout;
import dev.larchdb.sample.sales.InvoiceLines;
import dev.larchdb.sample.sales.Invoices;
import dev.larchdb.sample.sales.Order;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

/** Uses the API on the starter catalogue. Requests commit, as they do in production. */
@SpringBootTest(properties = "larch.storage=memory")
@AutoConfigureMockMvc
class ApiTest {
    @Autowired
    MockMvcTester api;

    @Autowired
    Invoices invoices;

    @Autowired
    InvoiceLines lines;

    @Autowired
    Checkout checkout;

    private MvcTestResult get(String uri) {
        return api.get().uri(uri).exchange();
    }

    private MvcTestResult send(HttpMethod method, String uri, String json) {
        return api.method(method)
                .uri(uri)
                .contentType(APPLICATION_JSON)
                .content(json)
                .exchange();
    }

    @Test
    void aTrackHasItsLinksAsIds() {
        assertThat(get("/api/tracks/4")).bodyJson().isLenientlyEqualTo("""
                {"id": 4, "name": "Fog, Then Rain", "album": 2, "genre": 1, "unitPrice": 1.99, "playlists": [1]}""");
    }

    @Test
    void searchFiltersSortsAndPages() {
        assertThat(get("/api/tracks?q=RAIN&sort=name&size=2&page=1")).bodyJson().isLenientlyEqualTo("""
                {"content": [{"name": "Spin, Rinse, Drain"}], "page": {"totalElements": 3, "totalPages": 2}}""");
        assertThat(get("/api/tracks?q=rain&genre=machine music"))
                .bodyJson()
                .extractingPath("$.content[*].id")
                .isEqualTo(List.of(6));
        assertThat(get("/api/tracks?q=appliances"))
                .bodyJson()
                .extractingPath("$.content[*].id")
                .isEqualTo(List.of(5, 6));
    }

    @Test
    void anArtistHasAlbums() {
        assertThat(get("/api/artists/1/albums"))
                .bodyJson()
                .extractingPath("$[*].title")
                .isEqualTo(List.of("A Year in the Larch Wood", "Coastal Forecast"));
    }

    @Test
    void aTrackAddedToAPlaylistShowsItFromTheTrack() {
        assertThat(api.put().uri("/api/playlists/2/tracks/2")).hasStatus(HttpStatus.NO_CONTENT);
        assertThat(get("/api/tracks/2"))
                .bodyJson()
                .extractingPath("$.playlists")
                .isEqualTo(List.of(1, 2));
        assertThat(get("/api/tracks/2/playlists"))
                .bodyJson()
                .extractingPath("$[*].name")
                .isEqualTo(List.of("For Sleeping", "For Waking Up"));

        assertThat(api.delete().uri("/api/playlists/2/tracks/2")).hasStatus(HttpStatus.NO_CONTENT);
        assertThat(get("/api/playlists/2"))
                .bodyJson()
                .extractingPath("$.tracks")
                .isEqualTo(List.of(5));
    }

    @Test
    void aCheckoutWritesAnInvoiceWithItsLines() {
        MvcTestResult created = send(HttpMethod.POST, "/api/checkout", """
                {"customer": 1, "items": [{"track": 4, "quantity": 2}, {"track": 1, "quantity": 1}]}""");

        assertThat(created).hasStatus(HttpStatus.CREATED);
        assertThat(get(created.getResponse().getHeader("Location"))).bodyJson().isLenientlyEqualTo("""
                {"customer": 1, "total": 4.97, "billingAddress": {"country": "Norway"},
                 "lines": [{"track": 4, "amount": 3.98}, {"track": 1, "amount": 0.99}]}""");
    }

    @Test
    void aCheckoutWithAnUnknownTrackWritesNothing() {
        List<Long> before = List.of(invoices.count(), lines.count());

        assertThat(send(HttpMethod.POST, "/api/checkout", """
                {"customer": 1, "items": [{"track": 1, "quantity": 1}, {"track": 99, "quantity": 1}]}"""))
                .hasStatus(HttpStatus.UNPROCESSABLE_CONTENT)
                .bodyText()
                .contains("no track 99");

        assertThat(List.of(invoices.count(), lines.count())).isEqualTo(before);
    }

    @Test
    void concurrentCheckoutsOfOneCustomerAllSucceed() {
        long before = invoices.count();

        IntStream.range(0, 50)
                .parallel()
                .forEach(i -> checkout.checkOut(new Order(1L, List.of(new Order.Item(1L, 1)))));

        assertThat(invoices.count()).isEqualTo(before + 50);
    }

    @Test
    void busyClientsAllChangeOneAddress() {
        long id =
                checkout.checkOut(new Order(1L, List.of(new Order.Item(1L, 1)))).id();
        List<CompletableFuture<Void>> clients = IntStream.range(0, 64)
                .mapToObj(client -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 4)
                                .forEach(i -> assertThat(send(
                                                HttpMethod.PUT,
                                                "/api/invoices/" + id + "/billing-address",
                                                "{\"street\": \"" + client + "/" + i + "\"}"))
                                        .hasStatusOk()),
                        task -> new Thread(task).start()))
                .toList();
        clients.forEach(CompletableFuture::join);

        assertThat(invoices.findRevisions(id)).hasSize(1 + 64 * 4);
    }

    @Test
    void anInvoiceKeepsItsRevisions() {
        assertThat(send(HttpMethod.PUT, "/api/invoices/1/billing-address", "{\"country\": \"Sweden\"}"))
                .hasStatusOk();

        assertThat(get("/api/invoices/1/revisions"))
                .bodyJson()
                .extractingPath("$[*].invoice.billingAddress.country")
                .isEqualTo(List.of("Norway", "Sweden"));
        assertThat(get("/api/invoices/1"))
                .bodyJson()
                .extractingPath("$.lines[*].track")
                .isEqualTo(List.of(2, 5));
    }

    @Test
    void salesAreSummedByGenre() {
        assertThat(get("/api/sales/by-genre"))
                .bodyJson()
                .extractingPath("$[?(@.genre == 'Machine Music')].revenue")
                .isEqualTo(List.of(1.58));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET  | /api/tracks/99                   | ''                                                         | 404 | no track 99
            GET  | /api/tracks/one                  | ''                                                         | 400 | 'one'
            GET  | /api/tracks?sort=colour          | ''                                                         | 400 | colour
            GET  | /api/tracks?sort=playlists.name  | ''                                                         | 400 | playlists
            GET  | /api/artists/99/albums           | ''                                                         | 404 | no artist 99
            GET  | /api/invoices/999/revisions      | ''                                                         | 404 | no invoice 999
            PUT  | /api/invoices/999/billing-address| {}                                                         | 404 | no invoice 999
            PUT  | /api/playlists/1/tracks/99       | ''                                                         | 404 | no track 99
            POST | /api/tracks/1                    | ''                                                         | 405 | POST
            POST | /api/checkout                    | {                                                          | 400 | read
            POST | /api/checkout                    | {"customer": 1, "items": []}                               | 400 | items
            POST | /api/checkout                    | {"customer": 1, "items": [null]}                           | 400 | items[0]
            POST | /api/checkout                    | {"customer": 1, "items": [{"track": 1, "quantity": 0}]}    | 400 | items[0].quantity
            POST | /api/checkout                    | {"customer": 1, "items": [{"track": 1, "quantity": 1.5}]}  | 400 | read
            POST | /api/checkout                    | {"customer": 9, "items": [{"track": 1, "quantity": 1}]}    | 422 | no customer 9
            """)
    void failuresAreProblemDetails(String method, String uri, String body, int status, String detail) {
        assertThat(send(HttpMethod.valueOf(method), uri, body))
                .hasStatus(status)
                .hasContentType(APPLICATION_PROBLEM_JSON)
                .bodyJson()
                .extractingPath("$.detail")
                .asString()
                .contains(detail);
    }
}
