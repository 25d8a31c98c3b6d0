package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

class ServingTest {

    private final HttpClient client =
            HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(LarchConsoleAutoConfiguration.class))
            .withBean(LarchDatabase.class, LarchDatabase::inMemory);

    @Test
    void isOffUnlessEnabledInAServletApplication() {
        runner.run(context -> assertThat(context).doesNotHaveBean("larchConsole"));
        runner.withPropertyValues("larch.console.enabled=true")
                .run(context -> assertThat(context).hasBean("larchConsole"));
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(LarchConsoleAutoConfiguration.class))
                .withBean(LarchDatabase.class, LarchDatabase::inMemory)
                .withPropertyValues("larch.console.enabled=true")
                .run(context -> assertThat(context).doesNotHaveBean("larchConsole"));
    }

    @Test
    void aPathThatWouldTakeOverTheApplicationIsRefused() {
        runner.withPropertyValues("larch.console.enabled=true", "larch.console.path=/")
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("larch.console.path"));
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void isServedUnderAnyPathAndSaysWhere(CapturedOutput output) throws Exception {
        try (ConsoleServer server = ConsoleServer.start(
                Nursery.open(),
                List.of(),
                "server.servlet.context-path=/shop",
                "larch.console.path=/admin/data",
                "logging.level.dev.larchdb.console=info")) {
            assertThat(output)
                    .contains("Larch console at http://localhost:" + server.port()
                            + "/shop/admin/data (read-only, this machine only)");
            assertThat(send(request(server, "/shop/admin/data")).body()).contains("src=\"data/app.js\"");
            assertThat(send(request(server, "/shop/admin/data/")).body()).contains("src=\"app.js\"");
            assertThat(send(request(server, "/shop/admin/data/app.js")).statusCode())
                    .isEqualTo(200);
            assertThat(send(request(server, "/shop/admin/data/api/entities/Genus/1"))
                            .body())
                    .contains("Larix");
        }
    }

    @Test
    void obeysSpringSecurity() throws Exception {
        LarchDatabase database = Nursery.open();
        try (ConsoleServer server =
                ConsoleServer.start(database, List.of(ConsoleSecurity.class), "larch.console.read-only=false")) {
            for (String path : List.of("/larch", "/larch/api/schema")) {
                assertThat(send(request(server, path)).statusCode()).isEqualTo(401);
                assertThat(send(as("visitor", request(server, path))).statusCode())
                        .isEqualTo(403);
            }
            HttpRequest.Builder delete =
                    as("operator", request(server, "/larch/api/entities/Lot/1")).DELETE();
            assertThat(send(delete).statusCode()).isIn(401, 403);

            JsonNode csrf = MockConsole.json(send(as("operator", request(server, "/larch/api/info")))
                            .body())
                    .get("csrf");
            assertThat(send(delete.header(
                                    csrf.get("header").asString(),
                                    csrf.get("token").asString()))
                            .statusCode())
                    .isEqualTo(200);
            assertThat(database.history().commit(5).user()).contains("operator");
        }
    }

    private static HttpRequest.Builder request(ConsoleServer server, String path) {
        return HttpRequest.newBuilder(URI.create(server.url(path))).header("Accept", "application/json");
    }

    private static HttpRequest.Builder as(String user, HttpRequest.Builder request) {
        return request.header(
                "Authorization", "Basic " + HttpHeaders.encodeBasicAuth(user, ConsoleSecurity.PASSWORD, UTF_8));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
