package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.structure.BinaryLargeObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line as a process of its own. */
class ProcessTest {
    @TempDir
    Path temp;

    @Test
    void aDirectoryThatAServiceOwnsPointsToTheConsoleAndTheBackupEndpoint() throws Exception {
        try (LarchDatabase db = LarchDatabase.open(temp.resolve("db"))) {
            assertThat(larch("info", db.options().path().orElseThrow()).failure(4))
                    .contains("in use by process " + ProcessHandle.current().pid(), "console", "backup endpoint");
        }
    }

    @Test
    void exportImportAndQueryTakeMoreThanTheHeap() throws Exception {
        int size = 33 << 20;
        try (LarchDatabase db =
                LarchDatabase.open(LarchOptions.at(temp.resolve("db")).durability(Durability.ASYNC))) {
            db.write(TransactionOptions.defaults().bulk(true), tx -> {
                BinaryLargeObject.of(tx, Item.of("film")).set(new byte[size]);
                Schema.of(tx)
                        .define(EntityDefinition.of("Note")
                                .with("text", Scalar.STRING)
                                .with("next", Link.toOne("Note")));
                Entities entities = Entities.of(tx);
                for (long id = 8_500; id > 0; id--) {
                    entities.insert("Note", Map.of("id", id, "text", "n".repeat(4000), "next", 8_500L));
                }
            });
        }

        larch("export", temp.resolve("db"), temp.resolve("all.jsonl")).ok();
        larch("import", temp.resolve("all.jsonl"), temp.resolve("copy")).ok();

        assertThat(larch("query", temp.resolve("db"), "from Note").ok()).hasLineCount(8_503);

        try (LarchDatabase copy = LarchDatabase.open(temp.resolve("copy"))) {
            assertThat(copy.<Long>read(
                            s -> BinaryLargeObject.of(s, Item.of("film")).length()))
                    .isEqualTo(size);
            assertThat(copy.<Long>read(s -> Entities.of(s).countLinks("Note", 1L, "next")
                            + Entities.of(s).count("Note")))
                    .isEqualTo(8_501);
        }
    }

    private Run larch(Object... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                LarchCli.class.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        Path err = temp.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(err.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), out, Files.readString(err));
    }
}
