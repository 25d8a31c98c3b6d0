package dev.larchdb.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Artist;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.importing.Importer;
import dev.larchdb.sample.sales.Employee;
import dev.larchdb.sample.sales.Invoice;
import dev.larchdb.sample.sales.InvoiceLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.FileSystemResource;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.context.WebApplicationContext;

/** Imports the Chinook music store over the starter catalogue, and reads it after a restart. */
class ChinookTest {
    @TempDir
    Path directory;

    static Path chinookFile() {
        Path file = Path.of(System.getProperty("larch.shared", ""), "chinook", "ChinookData.json");
        assumeTrue(Files.exists(file) || "true".equals(System.getenv("CI")), () -> "Chinook is not at " + file);
        return file;
    }

    private ConfigurableApplicationContext start(WebApplicationType web, String importedFile) {
        return new SpringApplicationBuilder(MusicStore.class)
                .web(web)
                .run(
                        "--larch.path=" + directory,
                        "--store.import=" + importedFile,
                        "--server.address=localhost",
                        "--server.port=0");
    }

    @Test
    void theWholeStoreIsThereAfterARestart() {
        String file = chinookFile().toString();
        start(WebApplicationType.NONE, "").close();
        long imported;
        try (var store = start(WebApplicationType.NONE, file)) {
            imported = store.getBean(LarchDatabase.class).read(Snapshot::commitNumber);
        }

        try (var store = start(WebApplicationType.SERVLET, "")) {
            store.getBean(Importer.class).importFile(new FileSystemResource(file));
            LarchTemplate template = store.getBean(LarchTemplate.class);
            MockMvcTester api = MockMvcTester.from((WebApplicationContext) store);

            assertThat(template.getDatabase().read(Snapshot::commitNumber))
                    .as("no commit since the import")
                    .isEqualTo(imported);
            assertThat(template.count(Artist.class)).isEqualTo(275);
            assertThat(template.count(Album.class)).isEqualTo(347);
            assertThat(template.count(Track.class)).isEqualTo(3503);
            assertThat(template.count(Invoice.class)).isEqualTo(412);
            assertThat(template.count(InvoiceLine.class)).isEqualTo(2240);
            assertThat(template.findAll(Track.class).stream()
                            .mapToInt(track -> track.playlists().size())
                            .sum())
                    .isEqualTo(8715);
            assertThat(template.query(Invoice.class).sum("total")).isEqualByComparingTo("2328.60");
            assertThat(template.findById(Employee.class, 1).orElseThrow().reports())
                    .extracting(Employee::id)
                    .containsExactly(2L, 6L);
            assertThat(api.get().uri("/api/tracks/3503"))
                    .bodyJson()
                    .extractingPath("$.name")
                    .isEqualTo("Koyaanisqatsi");
            assertThat(api.get().uri("/api/sales/by-genre"))
                    .bodyJson()
                    .extractingPath("$[0]")
                    .isEqualTo(Map.of("genre", "Rock", "revenue", 826.65));
            assertThat(template.getDatabase().verify()).isEmpty();
        }
    }
}
