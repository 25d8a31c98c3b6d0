package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A test with a replica in a directory, which it can take out of reach. */
@Timeout(300)
public abstract class InFolder {
    @TempDir
    protected Path dir;

    protected Path replica() {
        return dir.resolve("disk/shop");
    }

    protected String url() {
        return "file:" + replica();
    }

    @BeforeEach
    void mountTheDisk() throws IOException {
        Files.createDirectory(dir.resolve("disk"));
    }

    protected LarchOptions options(String name) {
        return Replicas.options(dir.resolve(name), url());
    }

    protected LarchDatabase open(String name) {
        return LarchDatabase.open(options(name));
    }

    protected void unmount() throws IOException {
        Files.move(dir.resolve("disk"), dir.resolve("unmounted"));
    }

    protected void mount() throws IOException {
        Files.move(dir.resolve("unmounted"), dir.resolve("disk"));
    }

    /** Returns what the command line restores, which leaves the replica to its owner. */
    protected List<Item> restored(Object... arguments) {
        Path target = dir.resolve("restored-" + UUID.randomUUID());
        Commands.larch(Stream.concat(Stream.of("restore", url(), target), Stream.of(arguments))
                .toArray());
        return Replicas.items(target);
    }
}
