package dev.larchdb.engine.internal.storage.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewDirectoryTest {
    @Test
    void fillingAnExistingDirectoryReplacesNothingAndLeavesNothingIfItFailsHalfWay(@TempDir Path target)
            throws IOException {
        assertThatThrownBy(() -> NewDirectory.build(target, partial -> {
                    Files.writeString(partial.resolve("a"), "ours");
                    Files.writeString(partial.resolve("b"), "ours");
                    return Files.writeString(target.resolve("b"), "theirs");
                }))
                .isInstanceOf(StorageException.class);
        assertThat(NewDirectory.list(target)).containsExactly(target.resolve("b"));
        assertThat(target.resolve("b")).hasContent("theirs");
    }
}
