package dev.larchdb.autoconfigure.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.MappingException;

@ExtendWith(OutputCaptureExtension.class)
class FailureAnalyzersTest {

    @TempDir
    Path directory;

    @Entity
    record Shelf(@Id Long id, @Link String room) {}

    @Entity
    record Crate(@Id Long id, Boolean label) {}

    @Test
    void explainsALockedDirectory(CapturedOutput output) {
        LarchDatabase.open(directory).close();
        try (LarchDatabase other = LarchDatabase.open(LarchOptions.at(directory).readOnly(true))) {
            assertThat(other.statistics().latestCommit()).isZero();
            failToStart();
        }
        assertReport(output, "open read-only", "give this application its own directory");
    }

    @Test
    void explainsANewerFormat(CapturedOutput output) throws IOException {
        changeManifest(header -> {
            CRC32C checksum = new CRC32C();
            checksum.update(header.putInt(8, 99).slice(0, 20));
            header.putInt(20, (int) checksum.getValue());
        });
        failToStart();
        assertReport(output, "format version 99", "Upgrade larch-spring-boot-starter");
    }

    @Test
    void explainsADirectoryThatCannotBeWritten(CapturedOutput output) throws IOException {
        // Permissions would not stop a build that runs as root.
        Files.createDirectory(directory.resolve("larch.lock"));
        failToStart();
        assertReport(output, "Could not write " + directory, "may read and write");
    }

    @Test
    void explainsADirectoryThatHoldsOtherFiles(CapturedOutput output) throws IOException {
        Files.createFile(directory.resolve("notes.txt"));
        failToStart();
        assertReport(output, "notes.txt", "larch.path");
    }

    @Test
    void explainsDamage(CapturedOutput output) throws IOException {
        changeManifest(bytes -> bytes.put(30, (byte) ~bytes.get(30)));
        failToStart();
        assertReport(output, "larch.manifest", "salvage");
    }

    @Test
    void explainsAReplicaThatIsOutOfReach(CapturedOutput output) {
        failToStartWith("--larch.replica.url=file:" + directory.resolveSibling("no-such-disk/shop"));
        assertReport(output, "no-such-disk", "settings under larch.replica");
    }

    @Test
    void explainsADirectoryThatIsBehindItsReplica(CapturedOutput output, @TempDir Path other) {
        LarchDatabase.open(directory).close();
        String url = "file:" + other.resolve("replica");
        try (LarchDatabase newer =
                LarchDatabase.open(LarchOptions.at(other.resolve("data")).replica(url))) {
            newer.write(tx -> tx.insert(Item.of("newer")));
        }
        failToStartWith("--larch.replica.url=" + url);
        assertReport(output, "cannot continue the replica", "Decide which data");
    }

    @Test
    void explainsAClassThatCannotBeMapped(CapturedOutput output) {
        failToStart(Shelf.class);
        assertReport(output, "Shelf.room", "Correct the class");
    }

    @Test
    void explainsAClassThatDoesNotFitTheStoredSchema(CapturedOutput output) {
        try (LarchDatabase database = LarchDatabase.open(directory)) {
            database.write(tx -> {
                Schema.of(tx).define(EntityDefinition.of("Crate").with("label", ValueType.Scalar.STRING));
                Entities.of(tx).insert("Crate", Map.of("label", "fragile"));
            });
        }
        failToStart(Crate.class);
        assertReport(output, "Crate.label", "declare a Migration bean");
    }

    @Test
    void leavesTheMappingFailuresOfOtherStoresAlone() {
        assertThat(new MappingFailureAnalyzer().analyze(new MappingException("No id")))
                .isNull();
    }

    private void changeManifest(Consumer<ByteBuffer> change) throws IOException {
        LarchDatabase.open(directory).close();
        Path manifest = directory.resolve("larch.manifest");
        byte[] bytes = Files.readAllBytes(manifest);
        change.accept(ByteBuffer.wrap(bytes));
        Files.write(manifest, bytes);
    }

    private void failToStart(Class<?>... entities) {
        failToStartWith("--larch.storage=file", entities);
    }

    private void failToStartWith(String setting, Class<?>... entities) {
        SpringApplication application = new SpringApplication(LarchAutoConfiguration.class);
        application.setWebApplicationType(WebApplicationType.NONE);
        application.addInitializers(
                (GenericApplicationContext context) -> context.registerBean(LarchMappingContext.class, () -> {
                    LarchMappingContext mapping = new LarchMappingContext();
                    mapping.setInitialEntitySet(Set.of(entities));
                    return mapping;
                }));
        assertThatThrownBy(() ->
                        application.run("--larch.path=" + directory, setting).close())
                .isInstanceOf(RuntimeException.class);
    }

    private static void assertReport(CapturedOutput output, String description, String action) {
        assertThat(output.getAll())
                .containsSubsequence("APPLICATION FAILED TO START", "Description:", description, "Action:", action);
    }
}
