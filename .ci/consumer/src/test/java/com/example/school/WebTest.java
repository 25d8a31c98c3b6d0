package com.example.school;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.json.JsonMapper;

/** What Larch adds where the optional libraries are present: JSON, the console and Actuator. */
@SpringBootTest(
        args = "a@example.org",
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "server.address=127.0.0.1",
            "larch.storage=memory",
            "larch.console.enabled=true",
            "larch.console.read-only=false",
            "management.endpoints.web.exposure.include=health,metrics,larch",
            "management.endpoint.health.show-components=always"
        })
class WebTest {
    private final RestClient http;

    WebTest(@LocalServerPort int port) {
        http = RestClient.create("http://127.0.0.1:" + port);
    }

    @Test
    void aLinkIsAnIdInJson(@Autowired JsonMapper json, @Autowired Students students) {
        String text = json.writeValueAsString(students.findById(1L).orElseThrow());

        assertThat(text).contains("\"attends\":[1]");
        assertThat(json.readValue(text, Student.class).attends)
                .extracting(each -> each.title)
                .containsExactly("Botany");
    }

    @Test
    void theConsoleWritesAndReads() {
        http.post()
                .uri("/larch/api/entities/Lecture")
                .body(Map.of("title", "Zoology"))
                .retrieve()
                .toBodilessEntity();

        assertThat(get("/larch/api/entities/Lecture?filter=title:startingWith:Z"))
                .contains("Zoology")
                .doesNotContain("Botany");
    }

    @Test
    void actuatorReportsOnTheDatabase() {
        assertThat(get("/actuator/health")).contains("\"larch\":{\"status\":\"UP\"");
        assertThat(get("/actuator/metrics")).contains("larch.commits");
        assertThat(get("/actuator/larch")).contains("oldestCommit");
    }

    private String get(String path) {
        return http.get().uri(path).retrieve().body(String.class);
    }
}
