package dev.larchdb.autoconfigure.actuate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.backup.LarchBackupAutoConfiguration;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementContextAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class EndpointTest {

    private static final String EXPOSED = "management.endpoints.web.exposure.include=larch";
    private static final String UNRESTRICTED = "management.endpoint.larch.access=unrestricted";

    @TempDir
    Path directory;

    @Test
    void backsUpAndListsTheBackupAmongTheStatistics() {
        run(
                (database, web) -> {
                    database.write(tx -> tx.insert(Item.of("kept")));

                    JsonNode backup =
                            json(web.post().uri("/actuator/larch/backup").exchange());

                    assertThat(backup.get("commit").asLong()).isEqualTo(1);
                    try (LarchDatabase copy =
                            LarchDatabase.open(Path.of(backup.get("directory").asString()))) {
                        assertThat(copy.<Boolean>read(snapshot -> snapshot.contains(Item.of("kept"))))
                                .isTrue();
                    }
                    JsonNode statistics = json(web.get().uri("/actuator/larch").exchange());
                    assertThat(statistics.at("/backups/0")).isEqualTo(backup);
                    assertThat(statistics.at("/commits/count").asLong()).isEqualTo(1);
                    assertThat(statistics.at("/disk/logBytes").asLong()).isPositive();
                    assertThat(web.post().uri("/actuator/larch/defragment")).hasStatus(400);
                },
                EXPOSED,
                UNRESTRICTED);
    }

    @Test
    void compactsAndTellsHowMuchThatFreed() {
        run(
                (database, web) -> {
                    database.write(tx -> {
                        for (long i = 0; i < 20_000; i++) {
                            tx.insert(Item.of("noise", UUID.randomUUID()));
                        }
                    });
                    database.checkpoint();
                    database.write(tx -> tx.deleteAll(Item.of("noise")));

                    JsonNode result =
                            json(web.post().uri("/actuator/larch/compact").exchange());

                    assertThat(result.at("/after/pageBytes").asLong())
                            .isLessThan(result.at("/before/pageBytes").asLong() / 2);
                },
                EXPOSED,
                UNRESTRICTED);
    }

    @ParameterizedTest
    @CsvSource({
        "unset=true, " + UNRESTRICTED + ", 404",
        EXPOSED + ", unset=true, 200",
        EXPOSED + ", management.endpoint.larch.access=none, 404",
    })
    void changesNothingUnlessExposedAndUnrestricted(String exposure, String access, int statusOfReading) {
        run(
                (database, web) -> {
                    assertThat(web.get().uri("/actuator/larch")).hasStatus(statusOfReading);
                    assertThat(web.post().uri("/actuator/larch/backup")).hasStatus(404);
                    assertThat(directory.resolve("data-backups")).doesNotExist();
                },
                exposure,
                access);
    }

    private void run(BiConsumer<LarchDatabase, MockMvcTester> test, String... properties) {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        LarchEndpointAutoConfiguration.class,
                        LarchBackupAutoConfiguration.class,
                        EndpointAutoConfiguration.class,
                        WebEndpointAutoConfiguration.class,
                        ManagementContextAutoConfiguration.class,
                        JacksonAutoConfiguration.class,
                        HttpMessageConvertersAutoConfiguration.class,
                        DispatcherServletAutoConfiguration.class,
                        WebMvcAutoConfiguration.class))
                .withInitializer(
                        context -> context.getEnvironment().setConversionService(new ApplicationConversionService()))
                .withBean(
                        LarchDatabase.class,
                        () -> LarchDatabase.open(
                                LarchOptions.at(directory.resolve("data")).historyRetention(Duration.ZERO)))
                .withPropertyValues(properties)
                .run(context -> test.accept(context.getBean(LarchDatabase.class), MockMvcTester.from(context)));
    }

    private static JsonNode json(MvcTestResult result) {
        assertThat(result).hasStatusOk();
        return JsonMapper.shared().readTree(result.getResponse().getContentAsByteArray());
    }
}
