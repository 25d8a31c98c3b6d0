package dev.larchdb.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.sample.catalogue.Playlist;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.importing.BadImportException;
import dev.larchdb.sample.importing.Importer;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** Imports edited copies of the starter catalogue. */
@SpringBootTest(properties = "larch.storage=memory", webEnvironment = WebEnvironment.NONE)
class ImportTest {
    @Autowired
    Importer importer;

    @Autowired
    LarchTemplate template;

    @Autowired
    LarchDatabase database;

    @TempDir
    Path directory;

    private Resource file(String from, String to, Charset charset) throws IOException {
        String json = new ClassPathResource("starter-catalogue.json").getContentAsString(StandardCharsets.UTF_8);
        assertThat(json).contains(from);
        return new FileSystemResource(
                Files.writeString(directory.resolve("store.json"), json.replace(from, to), charset));
    }

    private long lastCommit() {
        return database.read(Snapshot::commitNumber);
    }

    @Test
    void aChangedFileUpdatesAndTheSameContentChangesNothing() throws IOException {
        importer.importFile(file("Thaw", "Tø", StandardCharsets.UTF_8));
        importer.importFile(file("Thaw", "Dégel", StandardCharsets.UTF_8));
        assertThat(template.findById(Track.class, 1).orElseThrow().name()).isEqualTo("Dégel");
        template.deleteById(Playlist.class, 2);
        long commit = lastCommit();

        importer.importFile(file("Thaw", "Dégel", StandardCharsets.UTF_16));
        importer.stockIfNew();

        assertThat(lastCommit()).isEqualTo(commit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "Thaw",             | "Thaw"              | store.json, line 19, column
            Thaw                | Dégel               | not JSON in UTF-8
            "InvoiceLine":      | "Lines":            | an array "InvoiceLine"
            "Name": "Thaw",     | ``                  | Track row 1, Name: expected text, but found nothing
            "AlbumId": 2, "Med  | "AlbumId": 7, "Med  | Track row 4, AlbumId: the file has no row with the id 7
            "ReportsTo": 1      | "ReportsTo": 3      | Employee row 2, ReportsTo: the file has no row with the id 3
            "ReportsTo"         | "ReportTo"          | Employee row 2, ReportTo: the table has no such column
            "TrackId": 3, "Name | "TrackId": 1, "Name | Track row 3, TrackId: an earlier row has the id 1
            1.99                | "1,99"              | Track row 4, UnitPrice: expected an amount
            1.99                | 1e999999999         | Track row 4, UnitPrice: expected an amount
            "Quantity": 2       | "Quantity": 2.5     | InvoiceLine row 2, Quantity: expected a whole number
            2026-01-15          | 2026-02-30          | Invoice row 1, InvoiceDate: expected a time
            "LastName": "       | "Phone": 5, "LastName": " | Employee row 1, Phone: expected text, but found 5
            """)
    void aBadFileIsRefusedWithPlaceAndCauseAndChangesNothing(String from, String to, String message)
            throws IOException {
        Resource file = file(from, to, StandardCharsets.ISO_8859_1);
        long commit = lastCommit();

        assertThatThrownBy(() -> importer.importFile(file))
                .isInstanceOf(BadImportException.class)
                .hasMessageContaining(message);
        assertThat(lastCommit()).isEqualTo(commit);
    }

    @Test
    void aFileThatTheDatabaseRefusesChangesNothing() throws IOException {
        Resource file =
                file("{\"EmployeeId\"", "{\"Email\": \"desk@example.com\", \"EmployeeId\"", StandardCharsets.UTF_8);
        long commit = lastCommit();

        assertThatThrownBy(() -> importer.importFile(file))
                .isInstanceOf(BadImportException.class)
                .hasMessageContainingAll("store.json", "Employee", "desk@example.com");
        assertThatThrownBy(() -> importer.importFile(new FileSystemResource(directory.resolve("typo.json"))))
                .hasMessageContaining("typo.json: there is no such file");
        assertThat(lastCommit()).isEqualTo(commit);
    }
}
