package dev.larchdb.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class ConsoleTest {
    private final HttpClient client =
            HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build();

    @Test
    void theStartUpLineAndTheRootLeadToTheConsole(CapturedOutput output) throws Exception {
        try (ConfigurableApplicationContext store = SpringApplication.run(
                MusicStore.class,
                "--larch.storage=memory",
                "--server.address=localhost",
                "--server.port=0",
                "--logging.level.dev.larchdb.console=info")) {
            String root = "http://localhost:" + store.getEnvironment().getProperty("local.server.port");

            HttpResponse<String> page = get(root + "/");

            assertThat(page.uri()).hasToString(root + "/larch");
            assertThat(page.body()).contains("<title>Larch</title>");
            assertThat(output).contains("Larch console at " + page.uri());
            assertThat(get(root + "/larch/api/entities/Track/4").body()).contains("Fog, Then Rain");
        }
    }

    private HttpResponse<String> get(String url) throws Exception {
        return client.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }
}
