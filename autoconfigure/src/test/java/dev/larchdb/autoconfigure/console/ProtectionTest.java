package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.filter.ForwardedHeaderFilter;

class ProtectionTest {

    private static final LarchDatabase DATABASE = Nursery.open();
    private static final String DELETE = "{'op': 'delete', 'type': 'Lot', 'id': 1}";

    private final MockConsole console = new MockConsole(DATABASE, Map.of());
    private final MockConsole editable =
            new MockConsole(DATABASE, Map.of("read-only", "false", "max-request-size", "4KB"));

    @AfterAll
    static void nothingWasWritten() {
        assertThat(DATABASE.statistics().latestCommit()).isEqualTo(4);
        DATABASE.close();
    }

    @ParameterizedTest
    @CsvSource({
        "POST, batch",
        "POST, entities/Lot",
        "PATCH, entities/Lot/1",
        "PUT, entities/Lot/1",
        "DELETE, entities/Lot/1"
    })
    void isReadOnlyByDefault(String method, String path) {
        assertThat(console.request(method, "/api/" + path).body("{}").send().refused(403, "read-only"))
                .contains("larch.console.read-only");
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, localhost",
        "127.0.0.1, LOCALHOST:8080",
        "127.8.0.1, 127.0.0.1:80",
        "0:0:0:0:0:0:0:1, [::1]:8080",
        "[::1], [::1]"
    })
    void answersALoopbackClientWithALoopbackHost(String client, String host) {
        console.request("GET", "/api/info")
                .with(request -> request.setRemoteAddr(client))
                .header("Host", host)
                .send()
                .expect(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/app.js", "/api/schema"})
    void refusesOtherMachinesEverything(String path) {
        for (String client : new String[] {"192.0.2.7", "10.0.0.1", "2001:db8::1", "localhost"}) {
            console.request("GET", path)
                    .with(request -> request.setRemoteAddr(client))
                    .send()
                    .refused(403, "not-local");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"shop.example", "localhost.example", "127.0.0.1.example:8080", "0.0.0.0", ""})
    void refusesAnyOtherHost(String host) {
        console.request("GET", "/api/info").header("Host", host).send().refused(403, "unknown-host");
    }

    @ParameterizedTest
    @CsvSource({
        "Forwarded, for=127.0.0.1",
        "X-Forwarded-For, 127.0.0.1",
        "x-forwarded-host, localhost",
        "X-Forwarded-Proto, http",
        "X-Real-IP, 127.0.0.1",
        "Via, 1.1 proxy"
    })
    void aForwardedRequestIsNotLocalEvenWhereAFilterHidesThat(String header, String value) {
        console.request("GET", "/api/info").header(header, value).send().refused(403, "not-local");
        console.request("GET", "/api/info")
                .header(header, value)
                .send(new ForwardedHeaderFilter(header.equals("Forwarded")))
                .refused(403, "not-local");
    }

    @Test
    void aRequestThatTomcatMayHaveRewrittenIsNotLocal() {
        assertThat(console.request("GET", "/api/info")
                        .with(request ->
                                request.setAttribute(org.apache.catalina.Globals.REQUEST_FORWARDED_ATTRIBUTE, true))
                        .send()
                        .refused(403, "not-local"))
                .contains("forward-headers-strategy");
    }

    @Test
    void answersOtherMachinesUnderTheNamesItIsGiven() {
        MockConsole open = new MockConsole(DATABASE, Map.of("allow-remote", "true", "allowed-hosts", "Shop.example"));

        open.request("GET", "/api/info")
                .with(request -> request.setRemoteAddr("192.0.2.7"))
                .header("X-Forwarded-For", "192.0.2.8")
                .header("Host", "shop.example:8443")
                .header("Origin", "https://shop.example:8443")
                .send()
                .expect(200);
        open.request("GET", "/api/info").header("Host", "other.example").send().refused(403, "unknown-host");
    }

    @ParameterizedTest
    @CsvSource({
        "Origin, https://other.example",
        "Origin, http://localhost:3000",
        "Origin, null",
        "Sec-Fetch-Site, cross-site",
        "Sec-Fetch-Site, same-site"
    })
    void otherSitesCanNeitherWriteNorRead(String header, String value) {
        editable.batch(DELETE).header(header, value).send().refused(403, "cross-site");
        editable.request("DELETE", "/api/entities/Lot/1")
                .header(header, value)
                .send()
                .refused(403, "cross-site");
        editable.request("GET", "/api/entities/Lot/1")
                .header(header, value)
                .send()
                .refused(403, "cross-site");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "text/plain",
                "application/x-www-form-urlencoded",
                "multipart/form-data",
                "text/plain; application/json"
            })
    void whatAFormCouldSendIsNoWrite(String type) {
        editable.batch(DELETE)
                .with(request -> request.setContentType(type))
                .send()
                .refused(415, "not-json");
        assertThat(editable.request("GET", "/api/batch").send().response().getHeader("Allow"))
                .isEqualTo("POST");
    }

    @Test
    void theSizeOfABodyIsLimitedWhetherOrNotItIsDeclared() {
        Filter undeclared = (request, response, chain) -> chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                    @Override
                    public long getContentLengthLong() {
                        return -1;
                    }
                },
                response);

        editable.batch(DELETE + " ".repeat(5_000)).send().refused(413, "too-large");
        editable.batch(DELETE + " ".repeat(5_000)).send(undeclared).refused(413, "too-large");
    }

    @Test
    void depthIsLimited() {
        assertThat(editable.batch("[".repeat(300) + "]".repeat(300)).send().refused(400, "invalid"))
                .contains("256 levels");
        console.request("POST", "/api/query").body("[".repeat(500_000)).send().refused(400, "invalid");
        String conditions = "{'not':".repeat(40) + "{'and': []}" + "}".repeat(40);
        assertThat(console.request("POST", "/api/query")
                        .body("{'type': 'Lot', 'where': " + conditions + "}")
                        .send()
                        .refused(400, "invalid"))
                .contains("32 levels");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{",
                "null",
                "{'operations': {}}",
                "{'operations': []} x",
                "{'operations': [], 'operations': []}"
            })
    void aBodyThatIsNoBatchIsRefused(String body) {
        editable.request("POST", "/api/batch").body(body).send().refused(400, "invalid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", "/icon.svg", "/api/schema", "/api/missing"})
    void everyAnswerCarriesAStrictPolicy(String path) {
        MockConsole.Answer answer = console.request("GET", path).send();

        assertThat(answer.response().getHeader("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'", "trusted-types 'none'")
                .doesNotContain("unsafe", "http", "*");
        assertThat(answer.response().getHeader("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(answer.response().getHeader("Cache-Control")).isEqualTo("no-store");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/Api.class", "/../console/app.js", "/missing.js", "/index.html"})
    void servesOnlyItsOwnFiles(String path) {
        console.request("GET", path).send().refused(404, "not-found");
    }
}
